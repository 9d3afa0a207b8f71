// The layers under light from all directions. Each passes on only what it does not reflect, so no energy is gained.

// The environment as the coat mirrors it.
vec3 clearcoat_radiance(Surface surface, vec3 V) {
    surface.normal = layers.clearcoat_normal;
    surface.roughness = layers.clearcoat_roughness;
    return ENVIRONMENT && CLEARCOAT ? prefiltered_radiance(surface, V) : vec3(0.0);
}

// How much of the light from all around is reflected by the layers under the coat.
EnvironmentShares layered_shares(Surface surface, vec3 V) {
    BaseAlbedo base = covered_base_albedo(surface, V, surface.roughness);
    vec3 scattered = base.mirrored_again + (1.0 - layers.transmission) * base.entering;
    // A sheen's lobe is so wide that the irradiance can stand for the light within it.
    if (SHEEN) scattered += (1.0 - clearcoat_share(V)) * layers.sheen_color * stopped_by_fibres(dot(surface.normal, V));
    return EnvironmentShares(base.mirrored, scattered);
}

// The scene's ambient light counts as an environment that is the same all round.
vec3 layered_ambient(Surface surface, vec3 V) {
    vec3 falling = frame.ambient + irradiance(surface);
    vec3 in_mirror = frame.ambient + (ENVIRONMENT ? prefiltered_radiance(surface, V) : vec3(0.0));
    EnvironmentShares shares = layered_shares(surface, V);
    vec3 from_coat = clearcoat_share(V) * (frame.ambient + clearcoat_radiance(surface, V));
    return shares.mirrored * in_mirror + shares.scattered * falling + from_coat;
}
