#version 450
// Per-fragment shading: the equation runs for every pixel, on the interpolated position and normal.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    Surface surface = read_surface();

    // core/lighting.glsl has these steps, in this order. fast_sum_lights is sum_lights with optimisations.
    Terms sum = PLAIN_LOOP ? sum_lights(surface) : fast_sum_lights(surface, ON_SCREEN);
    if (RECT_LIGHTS) add_rect_lights(sum, surface);
    Terms reflected = reflected_terms(surface, sum);
    vec3 light = outgoing_light(surface, reflected);

    out_color = output_color(surface, reflected, light);
}
