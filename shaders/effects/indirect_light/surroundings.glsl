// The light that reaches a fragment from all around it, as far as the techniques that are on can tell.

layout(set = 0, binding = 33) uniform texture2D ambient_occlusion;
layout(set = 0, binding = 34) uniform texture2D gathered_irradiance;
layout(set = 0, binding = 35) uniform texture2D gathered_radiance;
layout(set = 0, binding = 39) uniform texture2D smooth_reflections;

struct Surroundings {
    vec3 irradiance;
    float visibility;    // the share of the irradiance that ambient occlusion leaves
    vec3 radiance;       // within the highlight's lobe. Both radiances already include ambient occlusion
    vec3 coat_radiance;  // within the coat's lobe
    float traced_share;  // how much of the light in the upper of those two lobes has been traced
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

// The alpha of `from_scene` is the share of the sky that the scene hides.
vec3 over_sky(vec4 from_scene, vec3 sky) {
    return from_scene.rgb + (1.0 - from_scene.a) * sky;
}

// Glass and transparent surfaces are not in the G-buffer.
bool is_in_g_buffer() {
    return !GLASS && (ALPHA_MODE == OPAQUE || ALPHA_MODE == CUTOUT);
}

// The images hold light times the exposure.
vec4 unexposed(vec4 texel) {
    return vec4(texel.rgb / indirect.exposure, texel.a);
}

// `coat` is the surface with its coat's normal and roughness. Without a coat, it is the surface itself.
Surroundings surroundings_of(Surface surface, Surface coat, vec3 V) {
    Upsampling at = upsampling_for(surface.position, surface.mesh_normal, V);
    ProbeLight light = ProbeLight(frame.ambient + irradiance(surface), vec4(0.0), 1.0);
    float visibility = 1.0;
    if (INDIRECT_LIGHT && is_in_g_buffer()) {
        vec4 gathered = unexposed(read_upsampled(gathered_irradiance, at));
        light = ProbeLight(gathered.rgb, unexposed(texelFetch(gathered_radiance, at.pixel, 0)), 1.0);
        visibility = gathered.a;
    } else if (INDIRECT_LIGHT) {
        light = probe_light(surface.position, surface.mesh_normal, surface.normal, V, irradiance(surface), MICROFACET);
    } else if (AMBIENT_OCCLUSION && is_in_g_buffer()) {
        visibility = read_upsampled(ambient_occlusion, at).a;
    }
    if (AMBIENT_OCCLUSION) visibility = with_multi_bounce(visibility, min(mean_of(surface.color), 0.9));
    Surroundings around = Surroundings(light.irradiance, visibility, vec3(0.0), vec3(0.0), 0.0);
    // The final gather's rays have already met whatever is in their way.
    if (INDIRECT_LIGHT) around.visibility = mix(visibility, 1.0, indirect.final_gather_share);
    if (!MICROFACET) return around;

    vec4 from_scene = light.radiance;
    if (REFLECTIONS && is_in_g_buffer()) {
        from_scene = unexposed(read_upsampled(smooth_reflections, at));
        around.traced_share = traced_share(coat.roughness);
    }
    // A traced ray has already met whatever is in its way, so ambient occlusion does not darken its light again.
    vec3 in_upper_lobe = mix(visibility, 1.0, around.traced_share) * over_sky(from_scene, open_radiance(coat, V));
    around.radiance = CLEARCOAT ? visibility * over_sky(light.radiance, open_radiance(surface, V)) : in_upper_lobe;
    around.coat_radiance = CLEARCOAT ? in_upper_lobe : vec3(0.0);
    return around;
}
