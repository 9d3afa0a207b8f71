// The metallic-roughness BRDF, from Appendix B of the glTF 2.0 specification. src/shading/microfacet.rs is its twin.
// A surface is a field of tiny mirrors. Only those that face H, halfway between L and V, send the light to the eye.

// The share of light that glass, paint or plastic reflects when seen face on.
const float DIELECTRIC_F0 = 0.04;

// In a perfect mirror, the image of a point light would be too small for any pixel to show. So alpha stays above 0.
float ggx_alpha(float roughness) {
    return max(roughness * roughness, 0.002);
}

// Specular antialiasing. A highlight that is smaller than a pixel flickers as it passes between the pixels' centres,
// and bloom would magnify that. So a floating-point target gets highlights that are at least a pixel wide.
float highlight_alpha(float roughness, Surface surface) {
    return max(ggx_alpha(roughness), surface.least_alpha);
}

// The distribution of Trowbridge and Reitz, also called GGX. It says how many of the mirrors face in the direction H.
float D_GGX(vec3 N, vec3 H, float alpha) {
    // This is (N.H)^2 (alpha^2 - 1) + 1, in a form that stays precise at the highlight's peak.
    vec3 sine = cross(N, H);
    float cosine = alpha * dot(N, H), k = alpha / max(dot(sine, sine) + cosine * cosine, TINY);
    return dot(N, H) > 0.0 ? k * k / PI : 0.0;
}

// Smith's height-correlated visibility: the share of the mirrors that no other mirror hides, divided by 4 N.L N.V.
float V_SmithGGX(float NdotL, float NdotV, float alpha) {
    float a2 = alpha * alpha;
    float masking = NdotL * sqrt(a2 + (1.0 - a2) * NdotV * NdotV);
    float shadowing = NdotV * sqrt(a2 + (1.0 - a2) * NdotL * NdotL);
    return 0.5 / max(masking + shadowing, 1e-9);
}

// Schlick's Fresnel term. A mirror reflects more of the light when the light arrives at a grazing angle.
vec3 F_Schlick(vec3 f0, float VdotH) {
    float x = 1.0 - abs(VdotH);
    return f0 + (1.0 - f0) * (x * x) * (x * x) * x;
}

// The mirrors' part of pi x f x N.L, before the Fresnel term.
float ggx_reflectance(vec3 N, vec3 V, vec3 L, float alpha) {
    float NdotL = max(dot(N, L), 0.0);
    return PI * D_GGX(N, safe_normalize(L + V), alpha) * V_SmithGGX(NdotL, abs(dot(N, V)), alpha) * NdotL;
}

// Runs once for each light, and gives pi x f x N.L, where f is the BRDF. The factor pi makes a matt white surface as
// bright as it is in Phong's model.
Reflectance microfacet(Surface surface, vec3 V, vec3 L) {
    vec3 N = surface.normal, H = safe_normalize(L + V);
    float NdotL = max(dot(N, L), 0.0), alpha = highlight_alpha(surface.roughness, surface);
    vec3 F = F_Schlick(mix(vec3(DIELECTRIC_F0), surface.color, surface.metallic), dot(V, H));
    // Light that a dielectric does not mirror enters the surface, and is scattered. A metal absorbs that light.
    vec3 entering = (1.0 - surface.metallic) * (1.0 - F_Schlick(vec3(DIELECTRIC_F0), dot(V, H)));
    return Reflectance(entering * surface.color * NdotL, F * ggx_reflectance(N, V, L, alpha));
}
