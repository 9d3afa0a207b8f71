#version 450
// Per-vertex (Gouraud) shading: the light arrives ready-made, and only the textures are read here.

#include "all_lights.glsl"
#include "surface.glsl"
#include "pixel.glsl"

layout(location = 6) centroid in mat3x4 front_light;
layout(location = 9) centroid in mat3x4 back_light;

layout(location = 0) out vec4 out_color;

void main() {
    mat3x4 light = is_back_face() ? back_light : front_light;
    out_color = pixel(find_surface(), Terms(light[0].rgb, light[1].rgb, light[2].rgb, light[0].w), light[1].w);
}
