#version 450
// Like the background's colour, the floor's is not tone-mapped.

#include "effects/floor/color.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    vec4 color = floor_color();
    out_color = vec4(color.rgb, 1.0) * color.a;
}
