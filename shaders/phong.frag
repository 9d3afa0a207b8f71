#version 450
// Per-fragment shading: the equation runs for every pixel, on the interpolated position and normal.

#include "all_lights.glsl"
#include "surface.glsl"
#include "pixel.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    Surface surface = find_surface();
    uint light_count;
    Terms light = all_lights(position, surface.normal, surface.mesh_normal, false, light_count);
    out_color = pixel(surface, light, float(light_count));
}
