// effects/rect_lights/reflectance.glsl, for a layered material. The coat is one more lobe, and the sheen is nearly matt.

Reflectance rect_reflectance(Surface surface, vec3 V, Patch rectangle) {
    float base_alpha = highlight_alpha(surface.roughness, surface);
    mat3 base_lobe = ggx_lobe(surface.normal, V, base_alpha);
    vec3 base_albedo = covered_base_albedo(surface, V, sqrt(base_alpha)).mirrored;

    float coat_alpha = highlight_alpha(layers.clearcoat_roughness, surface);
    mat3 coat_lobe = ggx_lobe(layers.clearcoat_normal, V, coat_alpha);
    vec2 coat_table = ggx_albedo(dot(layers.clearcoat_normal, V), sqrt(coat_alpha));
    vec3 coat_albedo = vec3(coat_table.x + coat_table.y);

    Reflectance sum = Reflectance(vec3(0.0), vec3(0.0));
    for (uint i = 0; i < 4u; i++) {
        PatchInLobe matt = in_lobe(quarter(rectangle, i), diffuse_lobe(surface.normal));
        if (matt.share > 0.0) {
            PatchInLobe glossy = in_lobe(quarter(rectangle, i), base_lobe);
            sum.diffuse += matt.strength * covered_base(surface, V, matt.L).diffuse;
            sum.specular += lobe_integral(glossy, base_albedo, covered_base(surface, V, glossy.L).specular);
            if (SHEEN) sum.specular += (1.0 - clearcoat_share(V)) * matt.strength * sheen_reflectance(surface, V, matt.L);
            if (CLEARCOAT) {
                PatchInLobe coat = in_lobe(quarter(rectangle, i), coat_lobe);
                vec3 at_middle = vec3(clearcoat_reflectance(surface, V, coat.L));
                sum.specular += clearcoat_share(V) * lobe_integral(coat, coat_albedo, at_middle);
            }
        }
    }
    return sum;
}
