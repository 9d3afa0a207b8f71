// The sum over the rectangular lights. It has the same three terms as `add_light` in core/lighting.glsl.

// The filter of soft shadows is a disc. A disc of this radius blurs as much as a square from -1 to 1 does.
const float DISC_FOR_SQUARE = 1.155;

// The shadow maps are a cube at the light's centre. Their filter is stretched to the light's shape.
float rect_shadow(RectLight rect, Surface surface) {
    Light light = rect.light;
    if (light.first_shadow_map < 0) return 1.0;
    if (has_traced_shadow(light)) return traced_shadow(light, surface.position, surface.mesh_normal);
    // A constant kind lets the driver drop the code for other kinds of map.
    light.kind = POINT;

    vec3 P = surface.position, L = safe_normalize(light.position - P);
    float reach = search_radius(light, P, L);
    if (!passes_near_objects(P, L, reach)) return 1.0;
    float radius = shadow_maps[light.first_shadow_map].light_radius;
    mat2x3 across = mat2x3(rect.half_width, rect.half_height) * (DISC_FOR_SQUARE / radius);
    return pcss(light, light.first_shadow_map, P, surface.mesh_normal, L, reach, across);
}

// About how much of a point's view the light fills, from 0 to 1. It does for the ambient term what attenuation does.
float rect_coverage(RectLight rect, vec3 P) {
    vec3 from_light = P - rect.light.position;
    float area = 4.0 * max(dot(cross(rect.half_width, rect.half_height), safe_normalize(from_light)), 0.0);
    return area / max(area + PI * dot(from_light, from_light), TINY);
}

void add_rect_lights(inout Terms sum, Surface surface) {
    vec3 V = safe_normalize(frame.eye - surface.position);
    for (uint i = 0; i < frame.rect_light_count; i++) {
        RectLight rect = rect_lights[i];
        rect.light = filtered(rect.light, surface);
        vec3 to_center = rect.light.position - surface.position;
        // Its attenuation is constant, so only the window of its range is left.
        float window = attenuation_in_range(rect.light, length(to_center));
        float strength = window * rect_coverage(rect, surface.position);
        if (strength > 0.0) {
            Reflectance reflected = rect_reflectance(surface, V, Patch(to_center, rect.half_width, rect.half_height));
            bool is_lit = reflected.diffuse + reflected.specular != vec3(0.0);
            float direct = is_lit ? window * rect_shadow(rect, surface) : 0.0;
            sum.ambient += rect.light.ambient * strength;
            sum.diffuse += rect.light.diffuse * (direct * reflected.diffuse);
            sum.specular += rect.light.specular * (direct * reflected.specular);
            sum.strength += strength;
        }
        sum.light_count += 1.0;
    }
}
