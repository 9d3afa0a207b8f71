// Choosing a point of a light, whatever its kind.

// One direction towards one light, and what arrives from there if nothing is in the way.
struct LightSample {
    vec3 L;
    vec3 diffuse;    // both are divided by the pdf, so this one sample stands for all the lights
    vec3 specular;
    float pdf;       // 0 for a punctual light
    vec3 shadow_direction;
    float distance;  // 0 if no light was found
};

const LightSample NO_LIGHT_SAMPLE = LightSample(vec3(0.0), vec3(0.0), vec3(0.0), 0.0, vec3(0.0), 0.0);

LightSample sample_punctual_light(uint leaf, float chance, vec3 P, vec2 u) {
    Light light = lights[light_nodes[leaf].index];
    Arrival arrival = arrival_at(light, P);
    vec3 L = arrival.L;
    float strength = arrival.fade / chance * arrival.in_cone;
    vec3 to_light = light.kind == DIRECTIONAL ? L : light.position - P;

    // A light's radius softens its shadow and nothing else, as in the lit pass.
    if (has_option(light, HAS_RADIUS)) to_light += light_nodes[leaf].shadow_radius * sample_disc(L, u);
    float distance = light.kind == DIRECTIONAL ? FARTHEST : length(to_light);
    vec3 share = vec3(strength * fog_transmittance(P, L, distance));
    if (has_cookie(light)) share *= blurred_cookie(light, P, 0.0);
    return LightSample(L, share * light.diffuse, share * light.specular, 0.0, safe_normalize(to_light), distance);
}

// Our reflectances include a factor of pi. That factor does not apply to radiance, so it is divided out here.
LightSample radiance_sample(vec3 P, vec3 L, float distance, vec3 radiance, float pdf) {
    vec3 arriving = radiance * fog_transmittance(P, L, distance) / (PI * max(pdf, TINY));
    return LightSample(L, arriving, arriving, pdf, L, pdf > 0.0 ? distance : 0.0);
}

LightSample sample_area_light(uint leaf, float chance, vec3 P, vec2 u) {
    uint cell;
    MeshPoint point = point_on_area_light(leaf, u, cell);
    vec3 to_light = position_in_world(point) - P;
    float d = max(length(to_light), TINY);
    vec3 L = to_light * (1.0 / d);
    float pdf = chance * area_light_pdf(point, cell, L, d);

    Attributes at = attributes_at(point);
    float covered = coverage(point.instance, color_and_alpha(point.instance.material, at).a, at.uv);
    // The shadow ray stops short of the light, by more than the rounding of its position.
    vec3 facing = facet_normal(point);
    float reach = 0.9995 * d - 4e-6 * dot(abs(P), abs(facing)) / max(abs(dot(facing, L)), 0.1);
    LightSample found = radiance_sample(P, L, reach, covered * emitted(point, at.uv, -L, P, true), pdf);
    // No bounce can hit such a mesh. With a huge pdf, multiple importance sampling gives this sample all the weight.
    if (has_any(point.instance.flags, IS_CAMERA_ONLY)) found.pdf = 1e9;
    return found;
}

// `chance` is the chance that this leaf of the light BVH had of being chosen.
LightSample sample_leaf(uint leaf, float chance, vec3 P, vec2 u) {
    uint kind = chance > 0.0 ? light_nodes[leaf].kind : DARKNESS;
    LightSample found = NO_LIGHT_SAMPLE;
    if (is_kind(kind, PUNCTUAL_LIGHT)) found = sample_punctual_light(leaf, chance, P, u);
    if (is_kind(kind, AREA_LIGHT)) found = sample_area_light(leaf, chance, P, u);
    if (is_kind(kind, ENVIRONMENT_LIGHT)) {
        float pdf;
        vec3 L = sample_environment(u, pdf);
        found = radiance_sample(P, L, FARTHEST, environment_radiance(L), chance * pdf);
    }
    return found;
}

LightSample sample_light(vec3 P, vec3 N, float u_choice, vec2 u) {
    float chance;
    uint leaf = choose_light(P, N, u_choice, chance);
    return sample_leaf(leaf, chance, P, u);
}
