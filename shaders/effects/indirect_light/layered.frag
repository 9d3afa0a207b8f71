#version 450
// effects/layers/layered.frag, with indirect light in place of the ambient term.

#define LAYERED
#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "effects/layers/read_layers.glsl"
#include "effects/glass/transmission.glsl"
#include "effects/indirect_light/includes.glsl"
#include "effects/indirect_light/ambient.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    layers = read_layers();
    Surface surface = read_surface();
    vec3 V = safe_normalize(frame.eye - surface.position);

    Terms reflected = PLAIN_LOOP ? sum_lights(surface) : fast_sum_lights(surface, ON_SCREEN);
    if (RECT_LIGHTS) add_rect_lights(reflected, surface);
    Surroundings around = surroundings(surface, V);
    reflected.ambient = indirect_term(surface, V, around, layered_ambient(surface, V) * surface.occlusion);

    surface.emissive_map *= 1.0 - clearcoat_share(V);
    vec4 transmitted = GLASS ? transmitted_light(surface, V) : vec4(0.0);
    vec3 light = outgoing_light(surface, reflected) + transmitted.rgb / frame.exposure;

    out_color = indirect_output(surface, reflected, light, around);
    if (GLASS && HDR && ALPHA_MODE != TRANSPARENT) out_color.a = transmitted.a;
}
