#version 450
// The second half of blur.glsl.

#extension GL_EXT_samplerless_texture_functions : require
#include "effects/indirect_light/ambient_occlusion/blur.glsl"

layout(set = 0, binding = 32) uniform texture2D half_blurred_occlusion;

void main() {
    blur(half_blurred_occlusion, ivec2(0, 1));
}
