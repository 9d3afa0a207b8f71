// Next event estimation: at each surface the path chooses one light, and sends a shadow ray to a point of it.
// Without this, a path would find a small light only by luck, and a point light never.

// Which of the two methods may find area lights and the environment. The lesson on noise compares them.
const uint SAMPLE_BOTH = 0, SAMPLE_LIGHTS = 1, SAMPLE_BRDF = 2;

// The kinds of light that the scene has, with a bit for each kind of leaf in the light tree.
layout(constant_id = 92) const uint LIGHT_KINDS = 0;

bool is_kind(uint kind, uint wanted) {
    return (LIGHT_KINDS >> wanted & 1u) != 0u && kind == wanted;
}

// The share of the light that counts, when sampling the lights has found it.
float light_sample_weight(float light_pdf, float brdf_pdf) {
    if (pass.sampling == SAMPLE_BOTH) return power_heuristic(light_pdf, brdf_pdf);
    return pass.sampling == SAMPLE_LIGHTS ? 1.0 : 0.0;
}

// The rest of it, which counts when a bounce has found it.
float bounce_weight(float brdf_pdf, float light_pdf) {
    return light_pdf > 0.0 ? 1.0 - light_sample_weight(light_pdf, brdf_pdf) : 1.0;
}

// The light that goes on to V if nothing is in the way, and the shadow ray that will tell.
struct DirectLight {
    vec3 reflected;
    vec3 L;
    float distance;
    uint lets_pass;
};

// A point light's image in a perfect mirror is so small that a matt surface's bounce almost never finds it, and so
// bright that it then leaves a white speck. Such a mirror is given this roughness, which is path regularisation.
const float REGULARIZED_ROUGHNESS = 0.35;

float regularized(float roughness) {
    return ggx_alpha(roughness) == ggx_alpha(0.0) ? REGULARIZED_ROUGHNESS : roughness;
}

// This is `add_light` of forward/lighting.glsl, without the ambient term.
DirectLight from_punctual_light(Light light, float radius, Surface surface, vec3 V, vec2 u, bool is_after_matt) {
    vec3 to_light = light.kind == DIRECTIONAL ? -light.direction : light.position - surface.position;
    float d = max(length(to_light), TINY);
    vec3 L = to_light * (1.0 / d);
    float strength = light.kind == DIRECTIONAL ? 1.0 : attenuation(light, d);
    if (light.kind == SPOT) strength *= cone(light, L);

    float coat_roughness = layers.clearcoat_roughness;
    if (is_after_matt) {
        surface.roughness = regularized(surface.roughness);
        layers.clearcoat_roughness = regularized(coat_roughness);
    }
    Reflectance reflected = forward_reflectance(surface, V, L);
    layers.clearcoat_roughness = coat_roughness;

    // A light's radius softens its shadow and nothing else, as in the forward pass.
    if (has_option(light, HAS_RADIUS)) to_light += radius * sample_disc(L, u);
    return DirectLight(
        strength * (light.diffuse * reflected.diffuse + light.specular * reflected.specular),
        safe_normalize(to_light),
        light.kind == DIRECTIONAL ? FARTHEST : length(to_light),
        IS_THIN_GLASS);
}

// A direction towards an area light or the environment, and the radiance that comes from there.
struct LightSample {
    vec3 L;
    float distance;
    vec3 radiance;
    float pdf;
};

LightSample toward_area_light(uint leaf, vec3 P, vec2 u) {
    uint triangle;
    MeshPoint point = sample_area_light(leaf, u, triangle);
    vec3 to_light = position_in_world(point) - P;
    float d = max(length(to_light), TINY);
    vec3 L = to_light * (1.0 / d);

    Attributes at = attributes_at(point);
    float covered = coverage(point.instance, color_and_alpha(point.instance.material, at).a, at.uv);
    // The shadow ray stops short of the light, by more than the rounding of its position.
    float reach = 0.9995 * d - 1e-5 * length(P);
    return LightSample(L, reach, covered * emitted(point, at.uv, -L, P, true), area_light_pdf(point, triangle, L, d));
}

LightSample toward_environment(vec2 u) {
    float pdf;
    vec3 L = sample_environment(u, pdf);
    return LightSample(L, FARTHEST, environment_radiance(L), pdf);
}

DirectLight sample_direct_light(Surface surface, Lobes lobes, vec3 V, float u_choice, vec2 u, bool is_after_matt) {
    DirectLight direct = DirectLight(vec3(0.0), V, 0.0, 0u);
    float chance;
    uint leaf = choose_light(surface.position, surface.normal, u_choice, chance);
    if (chance == 0.0) return direct;

    uint kind = light_nodes[leaf].kind;
    if (is_kind(kind, PUNCTUAL_LIGHT)) {
        direct = from_punctual_light(lights[light_nodes[leaf].index], light_nodes[leaf].shadow_radius, surface, V, u, is_after_matt);
        // It stands for all the lights that were not chosen.
        direct.reflected /= chance;
    }

    LightSample found = LightSample(V, 0.0, vec3(0.0), 0.0);
    if (is_kind(kind, AREA_LIGHT)) found = toward_area_light(leaf, surface.position, u);
    if (is_kind(kind, ENVIRONMENT_LIGHT)) found = toward_environment(u);
    if (found.pdf > 0.0) {
        float pdf = chance * found.pdf;
        float weight = light_sample_weight(pdf, reflection_pdf(surface, lobes, V, found.L));
        vec3 reflected = found.radiance * budgeted_reflectance(surface, lobes, V, found.L) * (weight / (PI * pdf));
        // A bounce finds this light through rough glass, so the shadow ray must not find it there too.
        direct = DirectLight(reflected, found.L, found.distance, IS_CLEAR_THIN_GLASS);
    }
    return direct;
}

// What is left of that light when its shadow ray has been traced.
vec3 past_shadow(DirectLight direct, Contact contact) {
    if (!(brightest(direct.reflected) > 0.0 && direct.distance > 0.0)) return vec3(0.0);
    Ray ray = Ray(just_above(contact), direct.L, direct.distance, SHADOW_RAY, 0u, direct.lets_pass);
    return direct.reflected * trace(ray).transmittance;
}
