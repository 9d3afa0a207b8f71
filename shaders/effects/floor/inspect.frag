#version 450
// Tells the pixel probe that the floor covers the pixel.

#include "effects/floor/color.glsl"
#include "inspect/words.glsl"

void main() {
    vec4 color = floor_color();
    if (color.a == 0.0) discard;
    out_words = uvec4[](uvec4(FLOOR, 0u, 0u, 0u), uvec4(0u), floatBitsToUint(color.argb), uvec4(0u));
}
