#version 450
// The inputs that metallic-roughness materials, normal maps and the environment add, for the pixel probe.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "inspect/words.glsl"
#include "resources/octahedral.glsl"

// The word 0 stands for no direction.
uint pack_direction(vec3 direction) {
    return direction == vec3(0.0) ? 0u : max(packUnorm2x16(0.5 * to_octahedral(direction) + 0.5), 1u);
}

void main() {
    mat3 tangent_space = mat3(0.0);
    if (has_map(NORMAL_MAP)) {
        vec3 N = front_normal();
        mat2x3 tangents = map_tangents(N, map_uv(NORMAL_MAP, uv));
        tangent_space = mat3(tangents[0], tangents[1], N) * (is_back_face() ? -1.0 : 1.0);
    }
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;
    vec3 V = safe_normalize(frame.eye - surface.position);
    vec2 table = split_sum(surface, V);
    out_words[0] = floatBitsToUint(vec4(surface.least_alpha, surface.metallic, surface.roughness, surface.occlusion));
    out_words[1] = floatBitsToUint(vec4(table.x, irradiance(surface)));
    out_words[2] = floatBitsToUint(vec4(table.y, prefiltered_radiance(surface, V)));
    out_words[3] = uvec4(
        pack_direction(TANGENTS ? tangent.xyz : vec3(0.0)),
        pack_direction(tangent_space[0]),
        pack_direction(tangent_space[1]),
        pack_direction(tangent_space[2]));
}
