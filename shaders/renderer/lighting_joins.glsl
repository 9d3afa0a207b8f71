// The features that take part wherever a point is lit, at the places that core/joins.glsl declares. Each file uses only
// those above it. LAYERED is defined for a material with a coat, a sheen, transmission or a specular of its own.
// BRDF_FILES is defined for a material with a .brdf file.

// With indirect light, rays take the place of the largest lights' maps. effects/indirect_light/soft_shadows/read.glsl
// defines these three.
#ifdef INDIRECT
bool has_traced_shadow(Light light);
float traced_shadow(Light light, vec3 P, vec3 N);
bool settles_for_hard_shadow(Light light);
#else
bool has_traced_shadow(Light light) { return false; }
float traced_shadow(Light light, vec3 P, vec3 N) { return 1.0; }
bool settles_for_hard_shadow(Light light) { return false; }
#endif

// shadow
#include "effects/shadows/maps.glsl"
#include "effects/shadows/pcf.glsl"
#include "effects/shadows/soft.glsl"
#include "effects/shadows/shadow.glsl"

#include "resources/brdf_tables.glsl"
#include "effects/fog/medium.glsl"
#include "effects/fog/dimming.glsl"
#include "effects/fog/look_up.glsl"
#include "effects/cookies/cookie.glsl"
#include "effects/cookies/on_surface.glsl"

Light filtered(Light light, Surface surface) {
    if (!FOG && !COOKIES) return light;
    vec3 share = vec3(transmittance_from(light, surface.position));
    if (has_cookie(light)) share *= cookie_on_surface(light, surface.position, surface.mesh_normal);
    light.diffuse *= share;
    light.specular *= share;
    return light;
}

// irradiance and reflected_environment
#include "effects/environment/lighting.glsl"

#ifdef LAYERED
#include "effects/layers/layers.glsl"
#include "effects/layers/specular.glsl"
#include "effects/layers/sheen.glsl"
#include "effects/layers/clearcoat.glsl"
#include "effects/layers/layered.glsl"
#include "effects/layers/ambient.glsl"
#elif defined(BRDF_FILES)
#include "effects/brdf_files/in_lit_pass.glsl"
#endif

Reflectance reflectance(Surface surface, vec3 V, vec3 L) {
#ifdef LAYERED
    return layered(surface, V, L);
#elif defined(BRDF_FILES)
    return Reflectance(file_reflectance(surface, V, L), vec3(0.0));
#else
    return plain_reflectance(surface, V, L);
#endif
}

#include "effects/rect_lights/rect_light.glsl"
#include "effects/rect_lights/ltc.glsl"
#include "effects/rect_lights/lobes.glsl"
#ifdef LAYERED
#include "effects/layers/rect_reflectance.glsl"
#elif defined(BRDF_FILES)
#include "effects/brdf_files/rect_reflectance.glsl"
#else
#include "effects/rect_lights/reflectance.glsl"
#endif
#include "effects/rect_lights/sum.glsl"

void add_area_lights(inout Terms sum, Surface surface) {
    if (RECT_LIGHTS) add_rect_lights(sum, surface);
}

// fast_sum_lights
#include "speed/clusters/clusters.glsl"
#include "speed/light_tree/cuts.glsl"
#include "speed/fast_lights/software_drivers.glsl"
#include "speed/fast_lights/flags.glsl"
#include "speed/fast_lights/unrolled.glsl"
#include "speed/fast_lights/sum.glsl"
