#version 450
// The lights at a pixel: how many are evaluated, how many reach it, and the shadow of each that casts one.

#include "common/lit.glsl"
#include "forward/fragment.glsl"
#include "debug/inspect.glsl"

void main() {
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;

    uvec2 list = cluster_list(surface.position, false);
    uint evaluated = frame.global_lights + list.y - list.x, reaching = 0;
    uvec4 shadows[2] = uvec4[](uvec4(0u), uvec4(0u)); // 16 bits for each casting light
    for (uint i = 0; i < evaluated; i++) {
        Light light = read_light(light_index(list, i), false);
        if (distance(light.position, surface.position) * light.inverse_range < 1.0) reaching++;
        if (light.first_shadow_map < 0) continue;

        vec3 L = light.kind == DIRECTIONAL ? -light.direction : safe_normalize(light.position - surface.position);
        uint caster = shadow_maps[light.first_shadow_map].caster;
        uint visibility = packUnorm2x16(vec2(shadow(light, surface.position, surface.mesh_normal, L), 0.0));
        shadows[caster / 8u][caster / 2u % 4u] |= visibility << (caster % 2u * 16u);
    }
    uvec2 cut = CUT_FLAGS != 0u ? cut_at(surface.position) : uvec2(0u);
    uvec2 counts = uvec2(evaluated, reaching) + (cut.y - cut.x);
    out_words = uvec4[](uvec4(FIRST_GROUP + instance_id.x, counts, 0u), shadows[0], shadows[1], uvec4(cut, 0u, 0u));
}
