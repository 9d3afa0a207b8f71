// What takes the place of the ambient term, where a scene has irradiance probes, ambient occlusion or reflections.
// The rest of the equation is core/lighting.glsl's. src/render/inspect/indirect.rs does the same for the pixel probe.

Surroundings surroundings(Surface surface, vec3 V) {
    Surface coat = surface;
#ifdef LAYERED
    if (CLEARCOAT) {
        coat.normal = layers.clearcoat_normal;
        coat.roughness = layers.clearcoat_roughness;
    }
#endif
    return surroundings_of(surface, coat, V);
}

// How much the surface reflects of the light that comes from all around.
EnvironmentShares shares_of(Surface surface, vec3 V) {
#ifdef LAYERED
    return layered_shares(surface, V);
#elif defined(BRDF_FILES)
    return file_shares(surface, V);
#else
    if (MICROFACET) return environment_shares(surface, ggx_albedo(dot(surface.normal, V), surface.roughness));
    // Light that has bounced is light like any other, so it takes the diffuse coefficient and not the ambient one.
    return EnvironmentShares(vec3(0.0), surface.diffuse * surface.color);
#endif
}

// `plain` is the ambient term that the surface would have had without these techniques.
vec3 indirect_term(Surface surface, vec3 V, Surroundings around, vec3 plain) {
    if (!INDIRECT_LIGHT && !(REFLECTIONS && MICROFACET)) return plain * around.visibility;

    EnvironmentShares shares = shares_of(surface, V);
    vec3 reflected = shares.scattered * around.irradiance * around.visibility + shares.mirrored * around.radiance;
#ifdef LAYERED
    reflected += clearcoat_share(V) * around.coat_radiance;
#endif
    return reflected * surface.occlusion;
}

// Each technique has a debug view. Any view that inspect/views.glsl does not know shows the surface's colour.
void show_technique(inout Surface surface, Surroundings around) {
    if (VIEW == VIEW_INDIRECT_LIGHT) surface.color = tone_map(around.irradiance * frame.exposure);
    if (VIEW == VIEW_AMBIENT_OCCLUSION) surface.color = vec3(around.visibility);
    vec3 in_upper_lobe = CLEARCOAT ? around.coat_radiance : around.radiance;
    if (VIEW == VIEW_REFLECTIONS) surface.color = tone_map(in_upper_lobe * around.traced_share * frame.exposure);
}
