#version 450
// The first half of blur.glsl.

#extension GL_EXT_samplerless_texture_functions : require
#include "effects/indirect_light/ambient_occlusion/blur.glsl"

layout(set = 0, binding = 33) uniform texture2D ambient_occlusion;

void main() {
    blur(ambient_occlusion, ivec2(1, 0));
}
