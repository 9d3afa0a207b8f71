// A thin, clear varnish, as KHR_materials_clearcoat has it. It is a second GGX lobe, with a roughness and a normal of
// its own.

// The share of the light that the coat mirrors. All that lies under it is dimmed by as much.
float clearcoat_share(vec3 V) {
    return CLEARCOAT ? layers.clearcoat * F_Schlick(vec3(DIELECTRIC_F0), dot(layers.clearcoat_normal, V)).x : 0.0;
}

// The coat's pi x f x N.L, before it is multiplied by `clearcoat_share`.
float clearcoat_reflectance(Surface surface, vec3 V, vec3 L) {
    return ggx_reflectance(layers.clearcoat_normal, V, L, highlight_alpha(layers.clearcoat_roughness, surface));
}
