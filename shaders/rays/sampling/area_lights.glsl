// Area lights: rectangular lights and emissive surfaces. To a ray, both are instances whose triangles glow.

const uint GLOWS = IS_RECT_LIGHT | IS_EMISSIVE;

// The radiance that a point of a triangle sends along V. A rectangular light's range is measured to `receiver`.
vec3 emitted(MeshPoint point, vec4 uv, vec3 V, vec3 receiver, bool has_receiver) {
    uint flags = point.instance.flags, material = point.instance.material;
    float NdotV = dot(facet_normal(point), V);
    vec3 radiance;
    if (has_any(flags, IS_RECT_LIGHT)) {
        Light light = lights[light_nodes[point.instance.light].rect];
        float window = has_receiver ? attenuation_in_range(light, distance(light.position, receiver)) : 1.0;
        radiance = NdotV > 0.0 ? window * max(light.diffuse, light.specular) : vec3(0.0);
    } else {
        radiance = materials[material].coefficients.emissive * read_map(material, EMISSIVE_MAP, uv).rgb;
        // The surface's own light must pass its coat.
        float coat = has_any(flags, HAS_CLEARCOAT) ? materials[material].layers.clearcoat : 0.0;
        radiance *= 1.0 - coat * F_Schlick(vec3(DIELECTRIC_F0), NdotV);
    }
    return NdotV > 0.0 || has_any(flags, IS_DOUBLE_SIDED) ? radiance : vec3(0.0);
}

// The driver removes the cells from a scene that has no emissive map.
uint cells_across(uint leaf) {
    return (MAPS >> EMISSIVE_MAP & 1u) != 0u ? light_nodes[leaf].cells_across : 1u;
}

// The light's CDF has a step for each cell. `sample_triangle` maps a square to a triangle, and the cells are a grid on
// that square. Without an emissive map, each triangle is one cell.
MeshPoint point_on_area_light(uint leaf, vec2 u, out uint cell) {
    cell = sample_cdf(light_nodes[leaf].area_cdf, light_nodes[leaf].cell_count, u.x);
    uint across = cells_across(leaf), row = cell / across;
    vec2 on_square = (vec2(cell % across, row % across) + u) / float(across);
    uint triangle = light_nodes[leaf].first_triangle + row / across;
    return mesh_point(read_instance(light_nodes[leaf].index), triangle, sample_triangle(on_square));
}

// The inverse, for a point that a ray has hit.
uint cell_at(MeshPoint point, uint triangle) {
    uint leaf = point.instance.light, across = cells_across(leaf);
    float from_corner = point.weights.y + point.weights.z;
    vec2 on_square = max(vec2(from_corner * from_corner, point.weights.z / max(from_corner, TINY)), 0.0);
    uvec2 place = min(uvec2(on_square * float(across)), across - 1u);
    return ((triangle - light_nodes[leaf].first_triangle) * across + place.y) * across + place.x;
}

// The pdf of the direction L, in which that point lies at `distance`. A cell that is far away, or seen edge on, has its
// points crowded into a small solid angle.
float area_light_pdf(MeshPoint point, uint cell, vec3 L, float distance) {
    uint leaf = point.instance.light, across = cells_across(leaf);
    float chance = chance_in_cdf(light_nodes[leaf].area_cdf, cell);
    float area_as_seen = area_in_world(point) / float(across * across) * abs(dot(facet_normal(point), L));
    return chance * distance * distance / max(area_as_seen, 1e-30);
}
