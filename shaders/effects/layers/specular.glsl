// The base of a layered material: core/microfacet.glsl, with a dielectric whose mirroring can be set.
// It follows KHR_materials_ior and KHR_materials_specular.

// The share of light that the dielectric mirrors when it is seen straight on, before `specular_factor`. The usual index
// of refraction, 1.5, gives 0.04.
vec3 dielectric_f0() {
    float ratio = (1.0 - layers.inverse_ior) / (1.0 + layers.inverse_ior);
    return min(ratio * ratio * layers.specular_color, 1.0);
}

// How much rough glass blurs, from 0 to 1. Glass whose index of refraction is near that of air hardly bends rays.
float glass_bending() {
    return min(3.0 * (1.0 - layers.inverse_ior), 1.0);
}

Reflectance base_reflectance(Surface surface, vec3 V, vec3 L) {
    vec3 N = surface.normal, H = safe_normalize(L + V);
    float NdotL = max(dot(N, L), 0.0), alpha = highlight_alpha(surface.roughness, surface);
    vec3 dielectric_F = layers.specular_factor * F_Schlick(dielectric_f0(), dot(V, H));
    vec3 F = mix(dielectric_F, F_Schlick(surface.color, dot(V, H)), surface.metallic);
    // Of the light that enters, glass scatters only what it does not transmit.
    float scattered = (1.0 - surface.metallic) * (1.0 - brightest(dielectric_F)) * (1.0 - layers.transmission);
    return Reflectance(scattered * surface.color * NdotL, F * ggx_reflectance(N, V, L, alpha));
}

// What becomes of light that reaches the base from all directions.
struct BaseAlbedo {
    vec3 mirrored;       // by one microfacet
    vec3 mirrored_again; // by several
    vec3 entering;       // to be scattered or transmitted, with the surface's colour
};

// `table` is the GGX lobe's albedo.
BaseAlbedo base_albedo(Surface surface, vec2 table) {
    vec3 once = layers.specular_factor * (dielectric_f0() * table.x + table.y);
    vec3 again = layers.specular_factor * multiple_scattering(dielectric_f0(), table);
    vec3 metal_f0 = min(surface.color, 1.0);
    return BaseAlbedo(
        mix(once, metal_f0 * table.x + table.y, surface.metallic),
        mix(again, multiple_scattering(metal_f0, table), surface.metallic),
        (1.0 - surface.metallic) * (1.0 - brightest(once + again)) * surface.color);
}
