// The scene's lights on a surface that is seen in a mirror. Nothing here is random, since there is no second sample to
// take the noise away.

// With no more nodes than this, every leaf of the light tree is visited. A larger tree is asked for a few lights.
const uint MOST_NODES_TO_VISIT = 64, CHOSEN_LIGHTS = 8;
// Light that is dimmer than this, after exposure, is not worth a shadow ray.
const float FAINTEST_LIGHT = 0.001;

// Returns the light that goes on to V. The light's ambient term is added to `ambient`.
vec3 light_from_leaf(uint leaf, float chance, Surface surface, SolidHit found, float importance, inout vec3 ambient) {
    bool is_rect = is_kind(light_nodes[leaf].kind, AREA_LIGHT);
    if (!INDIRECT_LIGHT && !is_rect) {
        Light light = lights[light_nodes[leaf].index];
        float fade = light.kind == DIRECTIONAL ? 1.0 : attenuation(light, distance(light.position, surface.position));
        ambient += light.ambient * fade / chance;
    }

    // A rectangle counts as four points. Any other light is taken at its centre.
    uint points = is_rect ? 4u : 1u;
    vec3 sum = vec3(0.0);
    for (uint i = 0u; i < points; i++) {
        vec2 u = is_rect ? vec2(0.25 + 0.5 * float(i / 2u), 0.25 + 0.5 * float(i % 2u)) : vec2(0.0);
        LightSample light = sample_leaf(leaf, chance * float(points), surface.position, u);
        Reflectance reflectance = forward_reflectance(surface, found.V, light.L);
        vec3 reflected = light.diffuse * reflectance.diffuse + light.specular * reflectance.specular;
        bool is_worth_a_ray = brightest(reflected) * importance * scene.exposure > FAINTEST_LIGHT;
        sum += unless_shadowed(is_worth_a_ray ? reflected : vec3(0.0), light, found.contact);
    }
    return sum;
}

// `importance` is the most that will be left of this light when it reaches the first mirror.
vec3 direct_light(Surface surface, SolidHit found, float importance, inout vec3 ambient) {
    // A highlight that is smaller than a pixel would sparkle.
    surface.least_alpha = 0.05;
    bool visits_all = scene.light_node_count <= MOST_NODES_TO_VISIT;
    vec3 sum = vec3(0.0);
    for (uint i = 0u; i < (visits_all ? scene.light_node_count : CHOSEN_LIGHTS); i++) {
        uint leaf = i;
        float chance = 1.0;
        if (!visits_all) {
            leaf = choose_light(surface.position, surface.normal, (float(i) + 0.5) / float(CHOSEN_LIGHTS), chance);
            chance *= float(CHOSEN_LIGHTS);
        }
        if (chance > 0.0 && is_in_forward_pass(leaf)) sum += light_from_leaf(leaf, chance, surface, found, importance, ambient);
    }
    return sum;
}
