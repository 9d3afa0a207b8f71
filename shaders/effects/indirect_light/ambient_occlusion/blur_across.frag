#version 450
// The first half of blur.glsl.

#extension GL_EXT_samplerless_texture_functions : require
#include "effects/indirect_light/ambient_occlusion/blur.glsl"

void main() {
    blur(ivec2(1, 0));
}
