// The light that reaches a fragment from all around it, as far as the techniques that are on can tell.

struct Surroundings {
    vec3 irradiance;
    float visibility;    // what ambient occlusion leaves of that
    vec3 radiance;       // within the highlight's lobe. These two have ambient occlusion in them already
    vec3 coat_radiance;  // within the coat's
    vec3 traced;         // what the rays have found for the upper of those two lobes
    float traced_share;  // and how much of that lobe's light it stands for
};

vec3 open_irradiance(vec3 N) {
    return ENVIRONMENT ? read_environment(irradiance_map, N, 0.0) : vec3(0.0);
}

// The probes replace the scene's ambient light.
vec3 ambient_light() {
    return INDIRECT_LIGHT ? vec3(0.0) : frame.ambient;
}

vec3 open_radiance(Surface lobe, vec3 V) {
    return ambient_light() + (ENVIRONMENT ? prefiltered_radiance(lobe, V) : vec3(0.0));
}

// `from_scene` has in alpha how much of the sky it hides.
vec3 over_sky(vec4 from_scene, vec3 sky) {
    return from_scene.rgb + (1.0 - from_scene.a) * sky;
}

// Glass and transparent surfaces are not in the G-buffer.
bool is_in_g_buffer() {
    return !GLASS && (ALPHA_MODE == OPAQUE || ALPHA_MODE == CUTOUT);
}

// Returns the probes' light, and what ambient occlusion leaves of it.
ProbeLight coarse_light(Surface surface, vec3 V, Fragment fragment, out float visibility) {
    ProbeLight light = ProbeLight(frame.ambient + irradiance(surface), vec4(0.0));
    visibility = 1.0;
    bool is_found = false;
    if (is_in_g_buffer() && (INDIRECT_LIGHT || AMBIENT_OCCLUSION)) {
        Upsampled sum = upsample_coarse(fragment);
        is_found = sum.weight >= LEAST_WEIGHT;
        vec4 scale = vec4(vec3(1.0 / indirect.exposure), 1.0) / max(sum.weight, LEAST_WEIGHT);
        if (INDIRECT_LIGHT) light = ProbeLight((sum.irradiance * scale).rgb, sum.radiance * scale);
        if (AMBIENT_OCCLUSION && is_found) visibility = sum.irradiance.a * scale.a;
    }
    // What the coarse image has missed, such as a thin wire, asks the probes itself.
    if (INDIRECT_LIGHT && !is_found) light = probe_light(surface.position, surface.mesh_normal, surface.normal, V, MICROFACET);
    return light;
}

// `coat` is the surface with its coat's normal and roughness. Without a coat, it is the surface itself.
Surroundings surroundings_of(Surface surface, Surface coat, vec3 V) {
    Fragment fragment = fragment_of(surface, V);
    float visibility;
    ProbeLight light = coarse_light(surface, V, fragment, visibility);
    if (AMBIENT_OCCLUSION) visibility = with_multi_bounce(visibility, min(mean_of(surface.color), 0.9));
    Surroundings around = Surroundings(light.irradiance, visibility, vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
    if (!MICROFACET) return around;

    vec3 sky = open_radiance(coat, V);
    vec4 traced;
    if (REFLECTIONS && is_in_g_buffer() && read_traced(fragment, coat.roughness, traced)) {
        around.traced = over_sky(vec4(traced.rgb / indirect.exposure, traced.a), sky);
        around.traced_share = traced_share(coat.roughness);
    }
    // A ray has seen what is in its way, so ambient occlusion does not darken it again.
    vec3 in_upper_lobe = mix(visibility * over_sky(light.radiance, sky), around.traced, around.traced_share);
    around.radiance = CLEARCOAT ? visibility * over_sky(light.radiance, open_radiance(surface, V)) : in_upper_lobe;
    around.coat_radiance = CLEARCOAT ? in_upper_lobe : vec3(0.0);
    return around;
}
