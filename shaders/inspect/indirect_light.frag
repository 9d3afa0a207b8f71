#version 450
// The light from all around a pixel, for the pixel probe.
// Variants: LAYERED

#define INDIRECT
#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "renderer/fragment_joins.glsl"
#include "inspect/words.glsl"

void main() {
    read_layers();
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;
    Surroundings around = surroundings(surface, safe_normalize(frame.eye - surface.position));
    out_words[0] = floatBitsToUint(vec4(around.visibility, around.irradiance));
    out_words[1] = floatBitsToUint(vec4(around.traced_share, around.radiance));
    out_words[2] = floatBitsToUint(vec4(0.0, around.coat_radiance));
    out_words[3] = uvec4(0u);
}
