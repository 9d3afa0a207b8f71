// Finds the denoiser's guides along a path. A first reading can skip this file, since it changes no light.
// The guides describe the first thing that is not a mirror or clear glass. So what is seen in those stays sharp too.

// A rougher surface blurs what it mirrors, or what lies behind it.
const float SHARP_ROUGHNESS = 0.15;

Guides guides = Guides(vec3(1.0), vec3(0.0), 0.0);
bool has_guides = false;

// Whatever only glows has no albedo. Its light takes that place, and so is kept as sharp as a texture is.
vec3 as_albedo(vec3 light) {
    return min(light * scene.exposure, 1.0);
}

void note_guides_of_sky(vec3 light) {
    if (!has_guides) guides = Guides(guides.albedo * as_albedo(light), vec3(0.0), guides.depth);
    has_guides = true;
}

void note_guides_of_surface(Surface surface, vec3 own_light, float distance) {
    if (has_guides) return;
    vec3 albedo = as_albedo(own_light);
    if (surface_has(IS_PHONG)) albedo += surface.diffuse * surface.color;
    if (surface_has(IS_MICROFACET)) albedo += surface.color;
    vec3 normal = surface_has(IS_PHONG | IS_MICROFACET) ? surface.normal : vec3(0.0);
    guides = Guides(guides.albedo * min(albedo, 1.0), normal, guides.depth + distance);

    bool is_smooth = surface_has(IS_MICROFACET) && !surface_has(HAS_BRDF_FILE) && surface.roughness < SHARP_ROUGHNESS;
    has_guides = !(is_smooth && max(surface.metallic, layers.transmission) > 0.5);
}
