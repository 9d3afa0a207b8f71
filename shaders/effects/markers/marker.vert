#version 450
// A small shape at a light.

#include "core/frame.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec4 in_center_and_size;
layout(location = 2) in vec3 in_direction;
layout(location = 3) in vec3 in_color;

layout(location = 0) flat out vec3 color;

void main() {
    vec3 z = in_direction;
    vec3 x = normalize(cross(abs(z.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0), z));
    vec3 P = in_center_and_size.xyz + mat3(x, cross(z, x), z) * in_position * in_center_and_size.w;
    gl_Position = frame.view_projection * vec4(P, 1.0);
    color = in_color;
}
