#version 450
// Per-fragment shading: the equation runs for every pixel, on the interpolated position and normal.
// Variants: INDIRECT LAYERED

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "renderer/fragment_joins.glsl"

layout(location = 0) out vec4 out_color;

// core/lighting.glsl has the equation's steps. The three lines marked "join" do nothing in a Phong scene.
void main() {
    read_layers(); // join
    Surface surface = read_surface();

    Terms sum = sum_all_lights(surface, NEVER_OFF_SCREEN);
    Terms reflected = reflected_terms(surface, sum);
    replace_ambient(reflected, surface); // join
    vec4 light = vec4(outgoing_light(surface, reflected), 0.0);
    add_transmitted_light(light, surface); // join

    out_color = output_color(surface, reflected, light);
}
