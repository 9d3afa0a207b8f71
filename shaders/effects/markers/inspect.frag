#version 450
// Tells the pixel probe that a light's marker covers the pixel.

#include "inspect/words.glsl"

layout(location = 0) flat in vec3 color;

void main() {
    out_words = uvec4[](uvec4(MARKER, 0u, 0u, 0u), uvec4(0u), floatBitsToUint(vec4(1.0, color)), uvec4(0u));
}
