// How much of a rectangle's radiance a .brdf file sends to the eye. Its matt part has an exact integral. The rest is taken
// as a GGX lobe under a large light, and as the file's own value under a small one.

Reflectance rect_reflectance(Surface surface, vec3 V, Patch rectangle) {
    vec3 N = surface.normal;
    EnvironmentShares shares = file_shares(surface, V);
    mat3 glossy_lobe = ggx_lobe(N, V, highlight_alpha(surface.roughness, surface));

    vec3 sum = vec3(0.0);
    for (uint i = 0; i < 4u; i++) {
        PatchInLobe matt = in_lobe(quarter(rectangle, i), diffuse_lobe(N));
        PatchInLobe glossy = in_lobe(quarter(rectangle, i), glossy_lobe);
        if (matt.share > 0.0) {
            vec3 beyond_matt = file_reflectance(surface, V, glossy.L) - shares.scattered * max(dot(N, glossy.L), 0.0);
            sum += matt.share * shares.scattered + lobe_integral(glossy, shares.mirrored, beyond_matt);
        }
    }
    return Reflectance(max(sum, 0.0), vec3(0.0));
}
