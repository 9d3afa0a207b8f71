#version 450
// core/lit/per_fragment.frag, with indirect light in place of the ambient term.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "effects/indirect_light/includes.glsl"
#include "effects/indirect_light/ambient.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    Surface surface = read_surface();
    vec3 V = safe_normalize(frame.eye - surface.position);

    Terms sum = PLAIN_LOOP ? sum_lights(surface) : fast_sum_lights(surface, ON_SCREEN);
    if (RECT_LIGHTS) add_rect_lights(sum, surface);
    Terms reflected = reflected_terms(surface, sum);
    Surroundings around = surroundings(surface, V);
    reflected.ambient = indirect_term(surface, V, around, reflected.ambient);

    out_color = indirect_output(surface, reflected, outgoing_light(surface, reflected), around);
}
