// Which of a light's maps decide whether a point is in its shadow.

// Visibility: 1 in full light, 0 in full shadow.
float shadow(Light light, vec3 P, vec3 N, vec3 L) {
    int map = light.first_shadow_map;
    if (map < 0) return 1.0;
    if (has_option(light, HAS_RADIUS) && has_traced_shadow(light)) return traced_shadow(light, P, N);
    bool is_soft = has_option(light, HAS_RADIUS) && !settles_for_hard_shadow(light);
    float reach = is_soft ? search_radius(light, P, L) : 0.0;
    if (is_soft && !passes_near_objects(P, L, reach)) return 1.0;

    // A directional light's cascades are tried from the finest on. The last one holds everything.
    int last = map;
    float weight = 1.0;
    if (light.kind == DIRECTIONAL) {
        last += int(frame.cascade_count) - 1;
        for (; map < last; map++) {
            weight = cascade_weight(light, map, P, reach);
            if (weight > 0.0) break;
        }
        if (map == last) weight = 1.0;
    }

    // One map decides, except at the border of a cascade, which blends into the next.
    float visibility = 0.0, undecided = 1.0;
    while (map <= last) {
        float in_map = is_soft ? pcss(light, map, P, N, L, reach, mat2x3(basis(L))) : pcf(light, map, P, N, L);
        visibility += undecided * weight * in_map;
        if (light.kind != DIRECTIONAL || weight == 1.0) break;
        undecided *= 1.0 - weight;
        map++;
        weight = map < last ? cascade_weight(light, map, P, reach) : 1.0;
    }
    return visibility;
}
