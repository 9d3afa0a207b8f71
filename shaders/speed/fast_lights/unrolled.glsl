// Global lights have no range, so every point gets them. The first few are unrolled: each has its own copy of
// `add_light`, which is compiled for that one light's flags. docs/performance.md has what this gains.

const uint MAX_UNROLLED_LIGHTS = 8;

// The start of the lights' storage buffer again, as uniforms. Most GPUs keep those in a faster cache, or in registers.
layout(set = 0, binding = 20, std140) uniform FirstLights {
    Light first_lights[MAX_UNROLLED_LIGHTS];
};

// The bits above a light's flags hold the number of its first shadow map, so that the map's matrix is read as a uniform
// too.
const uint FIRST_MAP_SHIFT = 16;

layout(constant_id = 70) const uint UNROLLED_LIGHTS = 0;
layout(constant_id = 71) const uint UNROLLED_FLAGS_0 = 0;
layout(constant_id = 72) const uint UNROLLED_FLAGS_1 = 0;
layout(constant_id = 73) const uint UNROLLED_FLAGS_2 = 0;
layout(constant_id = 74) const uint UNROLLED_FLAGS_3 = 0;
layout(constant_id = 75) const uint UNROLLED_FLAGS_4 = 0;
layout(constant_id = 76) const uint UNROLLED_FLAGS_5 = 0;
layout(constant_id = 77) const uint UNROLLED_FLAGS_6 = 0;
layout(constant_id = 78) const uint UNROLLED_FLAGS_7 = 0;

void add_unrolled_light(inout Terms sum, uint index, uint flags, Surface surface, vec3 V) {
    if (index >= UNROLLED_LIGHTS) return;
    Light light = specialized(first_lights[index], flags);
    // These flags describe only this light, so all its options are known when the pipeline is compiled.
    light.options = (flags & ANY_OPTION) | (light.options & COOKIE_BITS);
    if ((flags & CASTS_SHADOW) != 0u) light.first_shadow_map = int(flags >> FIRST_MAP_SHIFT);
    add_light(sum, without_range(light), surface, V);
}

// Written out, because some drivers will not unroll a loop even when they are asked to.
void add_unrolled_lights(inout Terms sum, Surface surface, vec3 V) {
    add_unrolled_light(sum, 0u, UNROLLED_FLAGS_0, surface, V);
    add_unrolled_light(sum, 1u, UNROLLED_FLAGS_1, surface, V);
    add_unrolled_light(sum, 2u, UNROLLED_FLAGS_2, surface, V);
    add_unrolled_light(sum, 3u, UNROLLED_FLAGS_3, surface, V);
    add_unrolled_light(sum, 4u, UNROLLED_FLAGS_4, surface, V);
    add_unrolled_light(sum, 5u, UNROLLED_FLAGS_5, surface, V);
    add_unrolled_light(sum, 6u, UNROLLED_FLAGS_6, surface, V);
    add_unrolled_light(sum, 7u, UNROLLED_FLAGS_7, surface, V);
}
