#version 450
// Per-vertex (Gouraud) shading: the sum over the lights arrives ready-made, and only the textures are read here.
// Variants: INDIRECT

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "renderer/fragment_joins.glsl"

layout(location = 6) centroid in mat3x4 front_light;
layout(location = 9) centroid in mat3x4 back_light;

layout(location = 0) out vec4 out_color;

void main() {
    Surface surface = read_surface();

    mat3x4 columns = is_back_face() ? back_light : front_light;
    Terms sum = Terms(columns[0].rgb, columns[1].rgb, columns[2].rgb, columns[0].w, columns[1].w);
    Terms reflected = reflected_terms(surface, sum);
    replace_ambient(reflected, surface); // join
    vec4 light = vec4(outgoing_light(surface, reflected), 0.0);

    out_color = output_color(surface, reflected, light);
}
