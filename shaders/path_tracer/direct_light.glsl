// Next event estimation: at each surface the path chooses one light, and sends a shadow ray to a point of it.
// Without this, a path would find a small light only by luck, and a point light never.

// Which of the two methods may find area lights and the environment. The lesson on noise compares them.
const uint SAMPLE_BOTH = 0, SAMPLE_LIGHTS = 1, SAMPLE_BRDF = 2;

// The share of the light that counts, when sampling the lights has found it.
float light_sample_weight(float light_pdf, float brdf_pdf) {
    if (pass.sampling == SAMPLE_BOTH) return power_heuristic(light_pdf, brdf_pdf);
    return pass.sampling == SAMPLE_LIGHTS ? 1.0 : 0.0;
}

// The rest of it, which counts when a bounce has found it.
float bounce_weight(float brdf_pdf, float light_pdf) {
    return light_pdf > 0.0 ? 1.0 - light_sample_weight(light_pdf, brdf_pdf) : 1.0;
}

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

// These are the first lines of `add_light` in forward/lighting.glsl.
LightSample sample_punctual_light(uint leaf, float chance, vec3 P, vec2 u) {
    Light light = lights[light_nodes[leaf].index];
    vec3 to_light = light.kind == DIRECTIONAL ? -light.direction : light.position - P;
    float d = max(length(to_light), TINY);
    vec3 L = to_light * (1.0 / d);
    float strength = (light.kind == DIRECTIONAL ? 1.0 : attenuation(light, d)) / chance;
    if (light.kind == SPOT) strength *= cone(light, L);

    // A light's radius softens its shadow and nothing else, as in the forward pass.
    if (has_option(light, HAS_RADIUS)) to_light += light_nodes[leaf].shadow_radius * sample_disc(L, u);
    float distance = light.kind == DIRECTIONAL ? FARTHEST : length(to_light);
    return LightSample(L, strength * light.diffuse, strength * light.specular, 0.0, safe_normalize(to_light), distance);
}

// A reflectance has a factor of pi in it, which radiance must not get.
LightSample radiance_sample(vec3 L, float distance, vec3 radiance, float pdf) {
    vec3 arriving = radiance / (PI * max(pdf, TINY));
    return LightSample(L, arriving, arriving, pdf, L, pdf > 0.0 ? distance : 0.0);
}

LightSample sample_area_light(uint leaf, float chance, vec3 P, vec2 u) {
    uint triangle;
    MeshPoint point = point_on_area_light(leaf, u, triangle);
    vec3 to_light = position_in_world(point) - P;
    float d = max(length(to_light), TINY);
    vec3 L = to_light * (1.0 / d);
    float pdf = chance * area_light_pdf(point, triangle, L, d);

    Attributes at = attributes_at(point);
    float covered = coverage(point.instance, color_and_alpha(point.instance.material, at).a, at.uv);
    // The shadow ray stops short of the light, by more than the rounding of its position.
    float reach = 0.9995 * d - 1e-5 * length(P);
    return radiance_sample(L, reach, covered * emitted(point, at.uv, -L, P, true), pdf);
}

LightSample sample_light(vec3 P, vec3 N, float u_choice, vec2 u) {
    float chance;
    uint leaf = choose_light(P, N, u_choice, chance);
    uint kind = chance > 0.0 ? light_nodes[leaf].kind : DARKNESS;

    LightSample found = NO_LIGHT_SAMPLE;
    if (is_kind(kind, PUNCTUAL_LIGHT)) found = sample_punctual_light(leaf, chance, P, u);
    if (is_kind(kind, AREA_LIGHT)) found = sample_area_light(leaf, chance, P, u);
    if (is_kind(kind, ENVIRONMENT_LIGHT)) {
        float pdf;
        vec3 L = sample_environment(u, pdf);
        found = radiance_sample(L, FARTHEST, environment_radiance(L), chance * pdf);
    }
    return found;
}

// A point light's image in a perfect mirror is so small that a matt surface's bounce almost never finds it, and so
// bright that it then leaves a white speck. Such a mirror is given this roughness, which is path regularisation.
const float REGULARIZED_ROUGHNESS = 0.35;

float regularized(float roughness, bool is_wanted) {
    return is_wanted && ggx_alpha(roughness) == ggx_alpha(0.0) ? REGULARIZED_ROUGHNESS : roughness;
}

// How much of that sample's light the surface sends to V.
vec3 reflected_light(LightSample light, Surface surface, Lobes lobes, vec3 V, bool is_after_matt) {
    bool is_punctual = light.pdf == 0.0;
    float coat_roughness = layers.clearcoat_roughness;
    surface.roughness = regularized(surface.roughness, is_punctual && is_after_matt);
    layers.clearcoat_roughness = regularized(coat_roughness, is_punctual && is_after_matt);
    Reflectance reflected = forward_reflectance(surface, V, light.L);
    layers.clearcoat_roughness = coat_roughness;

    float weight = 1.0;
    if (!is_punctual) {
        reflected = budgeted(reflected, lobes, surface.normal, light.L);
        weight = light_sample_weight(light.pdf, reflection_pdf(surface, lobes, V, light.L));
    }
    return weight * (light.diffuse * reflected.diffuse + light.specular * reflected.specular);
}

// The light that reaches the eye if a shadow ray finds nothing in the way.
struct DirectLight {
    vec3 light;
    Ray shadow_ray;
};

const DirectLight NO_DIRECT_LIGHT = DirectLight(vec3(0.0), Ray(vec3(0.0), vec3(0.0), 0.0, SHADOW_RAY, 0u, 0u));

Ray shadow_ray_to(LightSample light, Contact contact) {
    // A bounce finds an area light through rough glass, so the shadow ray must not find it there too.
    uint lets_pass = light.pdf == 0.0 ? IS_THIN_GLASS : IS_CLEAR_THIN_GLASS;
    return Ray(just_above(contact), light.shadow_direction, light.distance, SHADOW_RAY, 0u, lets_pass);
}

vec3 past_shadow(DirectLight direct) {
    bool is_worth_a_ray = brightest(direct.light) > 0.0 && direct.shadow_ray.reach > 0.0;
    return is_worth_a_ray ? direct.light * trace(direct.shadow_ray).transmittance : vec3(0.0);
}
