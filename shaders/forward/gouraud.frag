#version 450
// Per-vertex (Gouraud) shading: the light arrives ready-made, and only the textures are read here.

#include "common/lit.glsl"
#include "forward/fragment.glsl"
#include "forward/output.glsl"

layout(location = 6) centroid in mat3x4 front_light;
layout(location = 9) centroid in mat3x4 back_light;

layout(location = 0) out vec4 out_color;

void main() {
    mat3x4 light = is_back_face() ? back_light : front_light;
    Terms sum = Terms(light[0].rgb, light[1].rgb, light[2].rgb, light[0].w);
    out_color = output_color(read_surface(), sum, light[1].w);
}
