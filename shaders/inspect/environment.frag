#version 450
// The inputs that metallic-roughness materials and the environment add, for the pixel probe.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "inspect/words.glsl"

void main() {
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;
    vec3 V = safe_normalize(frame.eye - surface.position);
    vec2 table = split_sum(surface, V);
    out_words[0] = floatBitsToUint(vec4(surface.least_alpha, surface.metallic, surface.roughness, surface.occlusion));
    out_words[1] = floatBitsToUint(vec4(table.x, irradiance(surface)));
    out_words[2] = floatBitsToUint(vec4(table.y, prefiltered_radiance(surface, V)));
    out_words[3] = floatBitsToUint(vec4(0.0, TANGENTS ? tangent.xyz : vec3(0.0)));
}
