#version 450
// The inputs of the lighting equation at a pixel, for the pixel probe.

#include "common.glsl"
#include "variant.glsl"
#include "draw.glsl"
#include "surface.glsl"
#include "inspect.glsl"

void main() {
    Surface surface = find_surface();
    if (surface.alpha == 0.0) discard;
    out_words[0] = uvec4(FIRST_PLACEMENT + identity.x, floatBitsToUint(position));
    out_words[1] = uvec4(identity.y, floatBitsToUint(surface.normal));
    out_words[2] = floatBitsToUint(vec4(surface.alpha, surface.color));
    out_words[3] = uvec4(
        identity.z,
        packUnorm2x16(vec2(surface.gloss.r, surface.glow.r)),
        packUnorm2x16(vec2(surface.gloss.g, surface.glow.g)),
        packUnorm2x16(vec2(surface.gloss.b, surface.glow.b)));
}
