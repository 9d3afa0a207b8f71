#version 450
// The lights at a pixel: how many are evaluated, how many reach it, and the shadow of each that casts one.
// It also has the fog in front of the pixel.
// Variants: INDIRECT

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "inspect/words.glsl"
#ifdef INDIRECT
#include "effects/indirect_light/includes.glsl"
#include "effects/indirect_light/soft_shadows/read.glsl"
#endif

// 16 bits for each casting light.
uvec4 shadows[2] = uvec4[](uvec4(0u), uvec4(0u));

void note_shadow(Light light, float visibility) {
    uint caster = shadow_maps[light.first_shadow_map].caster;
    uint word = caster / 2u;
    uint first_bit = caster % 2u * 16u;
    shadows[word / 4u][word % 4u] |= packUnorm2x16(vec2(visibility, 0.0)) << first_bit;
}

bool reaches(Light light, Surface surface) {
    return distance(light.position, surface.position) * light.inverse_range < 1.0;
}

void main() {
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;

    List list = cluster_list(surface.position, NEVER_OFF_SCREEN);
    uint evaluated = frame.global_lights + list.end - list.start;
    uint reaching = 0;
    for (uint i = 0; i < evaluated; i++) {
        Light light = read_light(light_index(list, i));
        if (reaches(light, surface)) reaching++;
        if (light.first_shadow_map < 0) continue;

        note_shadow(light, shadow(light, surface.position, surface.mesh_normal, arrival_at(light, surface.position).L));
    }
    if (RECT_LIGHTS) {
        evaluated += frame.rect_light_count;
        for (uint i = 0; i < frame.rect_light_count; i++) {
            RectLight rect = rect_lights[i];
            if (reaches(rect.light, surface)) reaching++;
            if (rect.light.first_shadow_map >= 0) note_shadow(rect.light, rect_shadow(rect, surface));
        }
    }
    List cut = TREE_LIGHT_FLAGS != 0u ? cut_at(surface.position) : List(0u, 0u);
    uint cut_length = cut.end - cut.start;

    out_words[0] = uvec4(FIRST_GROUP + instance_id.x, evaluated + cut_length, reaching + cut_length, 0u);
    out_words[1] = shadows[0];
    out_words[2] = shadows[1];
    out_words[3] = uvec4(cut.start, cut.end, FOG ? pack_fog(fog_before(surface.position)) : uvec2(0u));
}
