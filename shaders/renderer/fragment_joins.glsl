// The features that take part in the lit pass's fragment shaders, at the places that core/joins.glsl declares.
// INDIRECT is defined in a scene that has irradiance probes, ambient occlusion or reflections.

#ifdef LAYERED
#include "effects/layers/read_layers.glsl"
#include "effects/glass/transmission.glsl"
#else
void read_layers() {}
#endif
#ifdef BRDF_FILES
vec3 mesh_tangent() { return TANGENTS ? tangent.xyz : vec3(0.0); }
#endif
#ifdef INDIRECT
#include "effects/indirect_light/includes.glsl"
#include "effects/indirect_light/ambient.glsl"
#include "effects/indirect_light/soft_shadows/read.glsl"
#endif
#include "effects/tone_mapping/output.glsl"
#include "inspect/views.glsl"

void replace_ambient(inout Terms reflected, inout Surface surface) {
    vec3 V = safe_normalize(frame.eye - surface.position);
#ifdef LAYERED
    reflected.ambient = layered_ambient(surface, V) * surface.occlusion;
    // The surface's own light must pass the coat too.
    surface.emissive_map *= 1.0 - clearcoat_share(V);
#elif defined(BRDF_FILES)
    reflected.ambient = file_ambient(surface, V) * surface.occlusion;
#endif
#ifdef INDIRECT
    Surroundings around = surroundings(surface, V);
    reflected.ambient = indirect_term(surface, V, around, reflected.ambient);
    show_technique(surface, around);
#endif
}

void add_transmitted_light(inout vec4 light, Surface surface) {
#ifdef LAYERED
    if (!GLASS) return;
    vec4 transmitted = transmitted_light(surface, safe_normalize(frame.eye - surface.position));
    light.rgb += transmitted.rgb / frame.exposure;
    // Light that skips the tone map when it is seen directly must also skip it when it is seen through glass.
    light.a = transmitted.a;
#endif
}

vec4 replace_output(vec3 color, float exempt_light, Surface surface, Terms reflected) {
    if (VIEW == VIEW_OVERDRAW) return OVERDRAW_STEP;
    if (VIEW != VIEW_LIT) color = debug_view(surface, reflected);
    if (!HDR) return premultiplied(color, surface.alpha);
    vec4 texel = through_fog(hdr_texel(color, exempt_light), surface.position);
    return ready_for_blending(texel, surface.alpha);
}
