// Which of a light's maps decide whether a point is in its shadow.

// 1 well inside a cascade, falling to 0 just short of its border, where the next takes over.
// A soft shadow's filter reaches `reach` from P.
float cascade_weight(int map, vec3 P, float reach) {
    vec2 from_centre = abs((shadow_maps[map].view_projection * vec4(P, 1.0)).xy);
    float border = 0.97;
    if (reach > 0.0) border -= 2.0 * reach / (shadow_maps[map].texel_size * float(textureSize(shadow_depths, 0).x));
    return clamp((border - max(from_centre.x, from_centre.y)) / 0.15, 0.0, 1.0);
}

// Visibility: 1 in full light, 0 in full shadow.
float shadow(Light light, vec3 P, vec3 N, vec3 L) {
    int map = light.first_shadow_map;
    if (map < 0) return 1.0;
    int last = map;
    float reach = has_option(light, HAS_RADIUS) ? search_radius(light, P, L) : 0.0;
    if (light.kind == DIRECTIONAL) {
        last += int(frame.cascade_count) - 1;
        while (map < last && cascade_weight(map, P, reach) == 0.0) map++;
    } else if (shadow_maps[map].is_cube_face != 0u) {
        map += cube_face(-L);
        last = map;
    }

    // One map decides, except where two cascades blend.
    float visibility = 0.0, undecided = 1.0;
    while (undecided > 0.0) {
        float weight = light.kind == DIRECTIONAL && map < last ? undecided * cascade_weight(map, P, reach) : undecided;
        visibility += weight * (has_option(light, HAS_RADIUS) ? pcss(light, map, P, N, L, reach) : pcf(map, P, N, L));
        undecided -= weight;
        map++;
    }
    return visibility;
}
