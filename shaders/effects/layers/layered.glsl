// The layers, one over another, under one light. This takes the place of `microfacet` for a layered material.

// The base, as far as it is seen through the sheen and the coat.
Reflectance covered_base(Surface surface, vec3 V, vec3 L) {
    float past_sheen = min(under_sheen(dot(surface.normal, V)), under_sheen(dot(surface.normal, L)));
    float passing = (1.0 - clearcoat_share(V)) * past_sheen;
    Reflectance base = base_reflectance(surface, V, L);
    return Reflectance(passing * base.diffuse, passing * base.specular);
}

Reflectance layered(Surface surface, vec3 V, vec3 L) {
    Reflectance reflected = covered_base(surface, V, L);
    if (SHEEN) reflected.specular += (1.0 - clearcoat_share(V)) * sheen_reflectance(surface, V, L);
    if (CLEARCOAT) reflected.specular += clearcoat_share(V) * clearcoat_reflectance(surface, V, L);
    return reflected;
}

// The base's albedo, as far as it is seen through the sheen and the coat.
BaseAlbedo covered_base_albedo(Surface surface, vec3 V, float roughness) {
    float NdotV = dot(surface.normal, V);
    float passing = (1.0 - clearcoat_share(V)) * under_sheen(NdotV);
    BaseAlbedo base = base_albedo(surface, ggx_albedo(NdotV, roughness));
    return BaseAlbedo(passing * base.mirrored, passing * base.mirrored_again, passing * base.entering);
}
