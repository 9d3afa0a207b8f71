// Next event estimation: at each surface the path chooses one light, and sends a shadow ray to a point on that light.
// Without this, a path would find a small light only by luck, and would never find a point light.

// Which of the two methods may find area lights and the environment. The lesson on noise compares them.
const uint SAMPLE_BOTH = 0, SAMPLE_LIGHTS = 1, SAMPLE_BRDF = 2;

// The share of the light that counts, when sampling the lights has found it.
float light_sample_weight(float light_pdf, float brdf_pdf) {
    if (pass.sampling == SAMPLE_BOTH) return power_heuristic(light_pdf, brdf_pdf);
    return pass.sampling == SAMPLE_LIGHTS ? 1.0 : 0.0;
}

// The remaining share of the light, which counts when a bounce has found the light.
float bounce_weight(float brdf_pdf, float light_pdf) {
    return light_pdf > 0.0 ? 1.0 - light_sample_weight(light_pdf, brdf_pdf) : 1.0;
}

// The image of a point light in a perfect mirror is so small that a bounce from a matt surface almost never finds it.
// When a bounce does find it, the image is so bright that it leaves a white speck. So such a mirror is given this
// roughness. The method is called path regularisation.
const float REGULARIZED_ROUGHNESS = 0.35;

float regularized(float roughness, bool is_wanted) {
    return is_wanted && ggx_alpha(roughness) == ggx_alpha(0.0) ? REGULARIZED_ROUGHNESS : roughness;
}

// How much of a light sample's light the surface sends to V.
vec3 reflected_light(LightSample light, Surface surface, Lobes lobes, vec3 V, bool is_after_matt) {
    bool is_punctual = light.pdf == 0.0;
    float coat_roughness = layers.clearcoat_roughness;
    surface.roughness = regularized(surface.roughness, is_punctual && is_after_matt);
    layers.clearcoat_roughness = regularized(coat_roughness, is_punctual && is_after_matt);
    Reflectance reflected = lit_pass_reflectance(surface, V, light.L);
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

// A bounce finds an area light through glass that bends it, so the shadow ray must not find it there too. No bounce
// can find a punctual light, so its shadow ray goes straight through any glass.
uint glass_to_pass(LightSample light) {
    return light.pdf == 0.0 ? LETS_LAMPLIGHT_THROUGH : IS_CLEAR_THIN_GLASS;
}

Ray shadow_ray_to(LightSample light, Contact contact) {
    return shadow_ray_from(contact, light.shadow_direction, light.distance, glass_to_pass(light));
}

vec3 past_shadow(DirectLight direct) {
    bool is_worth_a_ray = brightest(direct.light) > 0.0 && direct.shadow_ray.reach > 0.0;
    return is_worth_a_ray ? direct.light * light_let_through(trace_and_count(direct.shadow_ray)) : vec3(0.0);
}
