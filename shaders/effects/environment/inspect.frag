#version 450
// Tells the pixel probe what the environment shows at the pixel.

#include "effects/environment/background.glsl"
#include "inspect/words.glsl"

void main() {
    uvec4 color = floatBitsToUint(vec4(1.0, background_radiance()));
    out_words = uvec4[](uvec4(SKY, 0u, 0u, 0u), uvec4(0u), color, uvec4(0u));
}
