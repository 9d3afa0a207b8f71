#version 450
// Per-fragment shading: the equation runs for every pixel, on the interpolated position and normal.

#include "common/lit.glsl"
#include "forward/fragment.glsl"
#include "forward/output.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    Surface surface = read_surface();
    uint light_count;
    Terms sum = sum_lights(surface, false, light_count);
    out_color = output_color(surface, sum, float(light_count));
}
