#version 450
// core/lit/per_fragment.frag, for a material with a coat, a sheen, transmission or a specular of its own.

#define LAYERED
#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "effects/layers/read_layers.glsl"
#include "effects/glass/transmission.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    layers = read_layers();
    Surface surface = read_surface();
    vec3 V = safe_normalize(frame.eye - surface.position);

    Terms reflected = PLAIN_LOOP ? sum_lights(surface) : fast_sum_lights(surface, ON_SCREEN);
    if (RECT_LIGHTS) add_rect_lights(reflected, surface);
    reflected.ambient = layered_ambient(surface, V) * surface.occlusion;

    // The surface's own light must pass the coat too.
    surface.emissive_map *= 1.0 - clearcoat_share(V);
    vec4 transmitted = GLASS ? transmitted_light(surface, V) : vec4(0.0);
    vec3 light = outgoing_light(surface, reflected) + transmitted.rgb / frame.exposure;

    out_color = output_color(surface, reflected, light);
    // Light that skips the tone map when it is seen directly must also skip it when it is seen through glass. See
    // effects/tone_mapping/output.glsl.
    if (GLASS && HDR && ALPHA_MODE != TRANSPARENT) out_color.a = transmitted.a;
}
