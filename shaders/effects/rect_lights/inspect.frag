#version 450
// Tells the pixel probe that a rectangular light covers the pixel.

#include "inspect/words.glsl"

layout(location = 0) flat in vec3 radiance;

void main() {
    out_words = uvec4[](uvec4(RECT_LIGHT, 0u, 0u, 0u), uvec4(0u), floatBitsToUint(vec4(1.0, radiance)), uvec4(0u));
}
