#version 450
// Tells the pixel probe that a rectangular light covers the pixel.

#include "resources/math.glsl"
#include "core/frame.glsl"
#include "effects/fog/medium.glsl"
#include "effects/fog/look_up.glsl"
#include "inspect/words.glsl"

layout(location = 0) flat in vec3 radiance;
layout(location = 1) centroid in vec3 P;

void main() {
    out_words = uvec4[](uvec4(RECT_LIGHT, 0u, 0u, 0u), uvec4(0u), floatBitsToUint(vec4(1.0, radiance)), uvec4(0u));
    if (FOG) out_words[3].zw = pack_fog(fog_before(P));
}
