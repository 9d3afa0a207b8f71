#version 450
// The second half of blur.glsl.

#extension GL_EXT_samplerless_texture_functions : require
#include "effects/indirect_light/ambient_occlusion/blur.glsl"

void main() {
    blur(ivec2(0, 1));
}
