// A surface's BRDF as a sum of lobes, for light that comes from all directions.
//
// The lit pass's BRDFs may reflect more light than they receive. One bounce hides that, but many would multiply it.
// So the same lobes are given a budget here. As in core/, a reflectance is pi x f x N.L.

#ifdef BRDF_FILES
#include "effects/brdf_files/sampling.glsl"
#endif

const uint MATT = 0, GLOSSY = 1, COAT = 2, GLASS_LOBE = 3;

struct Lobes {
    vec3 matt;            // the share of the light that is scattered evenly
    float specular_scale; // what the lit pass's specular term is multiplied by
    vec3 transmitted;     // the share that goes through glass
    vec4 chances;         // how often a path takes each of the four lobes
};

// The largest share of the light that Phong's highlight can reflect. The highlight's peak has the same brightness at
// any width, so a wide highlight reflects more light in total.
float highlight_albedo(float shininess) {
    return (BLINN_PHONG ? 8.0 : 2.0) / (shininess + 1.0);
}

// Where Phong's two terms together would reflect more than all the light, both are scaled down until they do not.
Lobes phong_lobes(Surface surface) {
    Terms coefficients = phong_coefficients(surface, Terms(vec3(0.0), vec3(1.0), vec3(1.0), 0.0, 0.0));
    vec3 glossy_albedo = coefficients.specular * highlight_albedo(surface.shininess);
    float scale = 1.0 / max(brightest(coefficients.diffuse + glossy_albedo), 1.0);
    vec4 chances = vec4(brightest(coefficients.diffuse), brightest(glossy_albedo), 0.0, 0.0);
    return Lobes(scale * coefficients.diffuse, scale, vec3(0.0), chances);
}

// The matt lobe gets only the light that the specular layers above it have not reflected. The lit pass treats
// environment light in the same way.
Lobes microfacet_lobes(Surface surface, vec3 V) {
    // A colour above 1 would gain energy too.
    float scale = 1.0 / max(brightest(surface.color), 1.0);
    surface.color *= scale;
    BaseAlbedo base = covered_base_albedo(surface, V, surface.roughness);
    vec3 matt = base.mirrored_again + (1.0 - layers.transmission) * base.entering;
    vec3 transmitted = layers.transmission * base.entering;
    // A sheen's lobe is so wide that the matt lobe's directions serve it too.
    float sheen = 1.0 - under_sheen(dot(surface.normal, V));
    vec4 chances = vec4(brightest(matt) + sheen, brightest(base.mirrored), clearcoat_share(V), brightest(transmitted));
    return Lobes(matt, scale, transmitted, chances);
}

Lobes lobes_of(Surface surface, vec3 V) {
#ifdef BRDF_FILES
    if (surface_has(HAS_BRDF_FILE)) {
        FileLobes file = file_lobes(surface, V);
        float glossy = file_glossy_chance(file);
        return Lobes(file.scattered, 1.0, vec3(0.0), vec4(1.0 - glossy, glossy, 0.0, 0.0));
    }
#endif
    Lobes lobes = surface_has(IS_MICROFACET) ? microfacet_lobes(surface, V) : phong_lobes(surface);
    lobes.chances /= max(dot(lobes.chances, vec4(1.0)), TINY);
    return lobes;
}

Reflectance phong_reflectance(Surface surface, vec3 V, vec3 L) {
    Reflectance shapes = phong(surface, V, L);
    Terms terms = phong_coefficients(surface, Terms(vec3(0.0), shapes.diffuse, shapes.specular, 0.0, 0.0));
    return Reflectance(terms.diffuse, terms.specular);
}

// Exactly what the lit pass gives for one light.
Reflectance lit_pass_reflectance(Surface surface, vec3 V, vec3 L) {
#ifdef BRDF_FILES
    if (surface_has(HAS_BRDF_FILE)) return Reflectance(file_reflectance(surface, V, L), vec3(0.0));
#endif
    return surface_has(IS_MICROFACET) ? layered(surface, V, L) : phong_reflectance(surface, V, L);
}

// The lit pass's reflectance, limited to the budget. A .brdf file is taken as it is.
Reflectance budgeted(Reflectance forward, Lobes lobes, vec3 N, vec3 L) {
    if (surface_has(HAS_BRDF_FILE)) return forward;
    return Reflectance(lobes.matt * max(dot(N, L), 0.0), lobes.specular_scale * forward.specular);
}

vec3 sample_highlight(vec3 N, vec3 V, float shininess, vec2 u) {
    vec3 direction = sample_cosine_power(BLINN_PHONG ? N : reflect(-V, N), shininess, u);
    // Blinn-Phong's lobe is a distribution of the halfway vector, and Phong's lobe is a distribution of L itself.
    return BLINN_PHONG ? reflect(-V, direction) : direction;
}

float highlight_pdf(vec3 N, vec3 V, vec3 L, float shininess) {
    float pdf = cosine_power_scale(shininess) * highlight(N, V, L, shininess);
    return BLINN_PHONG ? pdf / max(4.0 * dot(V, safe_normalize(L + V)), 1e-6) : pdf;
}

// A direction from one of the three lobes that reflect.
vec3 sample_reflection(Surface surface, uint lobe, vec3 V, vec2 u) {
#ifdef BRDF_FILES
    if (lobe == GLOSSY && surface_has(HAS_BRDF_FILE)) return sample_file_highlight(surface, V, u);
#endif
    if (lobe == GLOSSY && surface_has(HAS_HIGHLIGHT)) return sample_highlight(surface.normal, V, surface.shininess, u);
    if (lobe != MATT && surface_has(IS_MICROFACET)) {
        vec3 N = lobe == COAT ? layers.clearcoat_normal : surface.normal;
        float alpha = ggx_alpha(lobe == COAT ? layers.clearcoat_roughness : surface.roughness);
        return reflect(-V, sample_visible_normal(N, V, alpha, u));
    }
    return sample_cosine(surface.normal, u);
}

// Any of the three reflecting lobes might have given L, so its pdf is their weighted sum.
float reflection_pdf(Surface surface, Lobes lobes, vec3 V, vec3 L) {
    vec3 N = surface.normal;
    float pdf = lobes.chances[MATT] * cosine_pdf(N, L);
#ifdef BRDF_FILES
    if (surface_has(HAS_BRDF_FILE)) return pdf + lobes.chances[GLOSSY] * file_highlight_pdf(surface, V, L);
#endif
    if (surface_has(HAS_HIGHLIGHT)) pdf += lobes.chances[GLOSSY] * highlight_pdf(N, V, L, surface.shininess);
    if (surface_has(IS_MICROFACET)) pdf += lobes.chances[GLOSSY] * ggx_pdf(N, V, L, ggx_alpha(surface.roughness));
    if (CLEARCOAT) pdf += lobes.chances[COAT] * ggx_pdf(layers.clearcoat_normal, V, L, ggx_alpha(layers.clearcoat_roughness));
    return pdf;
}
