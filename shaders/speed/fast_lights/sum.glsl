// The same sum as `sum_lights` in core/lighting.glsl, with less work. It calls the same `add_light`, in the same
// order, but it passes over the lights that cannot reach the point, and it lets distant groups of lights shine as one.

// The flags that the lights of each loop may have: see speed/fast_lights/flags.glsl.
layout(constant_id = 60) const uint LISTED_LIGHT_FLAGS = 0;
layout(constant_id = 61) const uint TREE_LIGHT_FLAGS = 0;

// The global lights that were not unrolled, and then the lights with a range that reach the point's cluster.
void add_listed_lights(inout Terms sum, Surface surface, vec3 V, bool may_be_off_screen) {
    List list = cluster_list(surface.position, may_be_off_screen);
    uint count = frame.global_lights + list.end - list.start;
    for (uint i = UNROLLED_LIGHTS; i < count; i++) {
        Light light = specialized(read_light(light_index(list, i)), LISTED_LIGHT_FLAGS);
        add_light(sum, light, surface, V);
        // Both tests are needed. With only the test above, lavapipe 22 runs the loop's body one extra time. With only
        // this test, SwiftShader gets the sum wrong.
        if (i + 1u == count) break;
    }
}

// The cut through the light tree that was chosen for the point's part of the view.
void add_tree_lights(inout Terms sum, Surface surface, vec3 V) {
    List cut = cut_at(surface.position);
    for (uint i = cut.start; i < cut.end; i++) {
        Light light = specialized(read_light(cut_word(i)), TREE_LIGHT_FLAGS);
        add_light(sum, without_range(light), surface, V);
    }
}

Terms fast_sum_lights(Surface surface, bool may_be_off_screen) {
    vec3 V = safe_normalize(frame.eye - surface.position);
    Terms sum = NO_LIGHT;
    add_unrolled_lights(sum, surface, V);
    if (LISTED_LIGHT_FLAGS != 0u) add_listed_lights(sum, surface, V, may_be_off_screen);
    if (TREE_LIGHT_FLAGS != 0u) add_tree_lights(sum, surface, V);
    return sum;
}
