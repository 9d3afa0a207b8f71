#version 450
// The inputs that a layered material adds, for the pixel probe.

#define LAYERED
#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "renderer/fragment_joins.glsl"
#include "inspect/words.glsl"

// Four numbers in two words.
uvec2 pack_halves(vec4 numbers) {
    vec4 in_range = min(numbers, MAX_HALF_FLOAT);
    return uvec2(packHalf2x16(in_range.xy), packHalf2x16(in_range.zw));
}

void main() {
    read_layers();
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;
    vec3 V = safe_normalize(frame.eye - surface.position);

    out_words[0].xy = pack_halves(vec4(layers.specular_color, layers.specular_factor));
    out_words[0].zw = pack_halves(vec4(layers.sheen_color, layers.sheen_roughness));
    out_words[1] = floatBitsToUint(vec4(layers.thickness, layers.clearcoat_normal));
    out_words[2].xy = pack_halves(vec4(layers.clearcoat, layers.clearcoat_roughness, layers.transmission, 0.0));
    out_words[2].zw = pack_halves(vec4(clearcoat_radiance(surface, V), 0.0));
    out_words[3] = floatBitsToUint(GLASS ? light_behind(surface, V) : vec4(0.0));
}
