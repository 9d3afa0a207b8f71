// Which lights a point is given. Global lights, which have no range, go to every point. The first few are
// unrolled, each compiled for its own kind. The rest, and those of the point's cluster, go through a loop.

// A light's flags are four bits: the kinds that it may be, and whether it may cast a shadow. Four more
// above those are the options that it may have.
const uint CASTS_SHADOW = 8;

// Overwrites fields with what is already known of them, so that the driver can drop unused code.
Light specialized(uint flags, Light light) {
    uint kinds = flags & (POINT | SPOT | DIRECTIONAL);
    if (kinds == POINT || kinds == SPOT || kinds == DIRECTIONAL) light.kind = kinds;
    if ((flags & CASTS_SHADOW) == 0u) light.first_shadow_map = -1;
    light.options &= flags >> 4 | CONE_MASKS_AMBIENT;
    return light;
}

void add_unrolled_light(inout Terms sum, uint index, Surface surface, vec3 V) {
    if (index >= UNROLLED_LIGHTS) return;
    uint flags = (UNROLLED_FLAGS >> (4u * index) & 15u) | (UNROLLED_OPTIONS >> (4u * index) & 15u) << 4;
    Light light = specialized(flags, read_light(index, true));
    light.inverse_range = 0.0;
    add_light(sum, light, surface, V);
}

// `count` is how many lights were evaluated.
Terms sum_lights(Surface surface, bool may_be_off_screen, out uint count) {
    vec3 V = safe_normalize(frame.eye - surface.position);
    Terms sum = Terms(vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
    count = UNROLLED_LIGHTS;

    // Written out, because some drivers will not unroll a loop even when asked to. GPUs gain too: docs/performance.md.
    add_unrolled_light(sum, 0u, surface, V);
    add_unrolled_light(sum, 1u, surface, V);
    add_unrolled_light(sum, 2u, surface, V);
    add_unrolled_light(sum, 3u, surface, V);
    add_unrolled_light(sum, 4u, surface, V);
    add_unrolled_light(sum, 5u, surface, V);
    add_unrolled_light(sum, 6u, surface, V);
    add_unrolled_light(sum, 7u, surface, V);

    if (LOOPED_FLAGS != 0u) {
        uvec2 list = cluster_list(surface.position, may_be_off_screen);
        count = frame.global_lights + list.y - list.x;
        for (uint i = UNROLLED_LIGHTS; i < count; i++) {
            add_light(sum, specialized(LOOPED_FLAGS, read_light(light_index(list, i), false)), surface, V);
        }
    }
    if (CUT_FLAGS != 0u) {
        uvec2 cut = cut_at(surface.position);
        count += cut.y - cut.x;
        for (uint i = cut.x; i < cut.y; i++) {
            Light light = specialized(CUT_FLAGS, read_light(cut_word(i), false));
            light.inverse_range = 0.0;
            add_light(sum, light, surface, V);
        }
    }
    return sum;
}
