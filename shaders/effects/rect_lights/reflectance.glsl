// How much of a rectangle's radiance a surface sends to the eye. src/shading/rect_light.rs is the twin.

Reflectance rect_reflectance(Surface surface, vec3 V, Patch rectangle) {
    vec3 N = surface.normal;
    mat3 glossy_lobe = phong_lobe(N, V, surface.shininess);
    vec3 glossy_albedo = vec3(phong_albedo(N, V, surface.shininess));
    if (MICROFACET) {
        float alpha = highlight_alpha(surface.roughness, surface);
        vec2 table = ggx_albedo(dot(N, V), sqrt(alpha));
        glossy_lobe = ggx_lobe(N, V, alpha);
        glossy_albedo = mix(vec3(DIELECTRIC_F0), surface.color, surface.metallic) * table.x + table.y;
    }

    Reflectance sum = Reflectance(vec3(0.0), vec3(0.0));
    for (uint i = 0; i < 4u; i++) {
        PatchInLobe matt = in_lobe(quarter(rectangle, i), diffuse_lobe(N));
        PatchInLobe glossy = in_lobe(quarter(rectangle, i), glossy_lobe);
        // Nothing comes from a quarter that is wholly below the horizon.
        if (matt.share > 0.0) {
            sum.diffuse += matt.strength * plain_reflectance(surface, V, matt.L).diffuse;
            sum.specular += lobe_integral(glossy, glossy_albedo, plain_reflectance(surface, V, glossy.L).specular);
        }
    }
    return sum;
}
