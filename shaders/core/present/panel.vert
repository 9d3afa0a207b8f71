#version 450
// egui's triangles, which it lays out in points from the window's top left.

#include "core/present/screen.glsl"

layout(location = 0) in vec2 in_position;
layout(location = 1) in vec2 in_uv;
layout(location = 2) in vec4 in_color;

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
    gl_Position = vec4(in_position * screen.points_to_clip - 1.0, 0.0, 1.0);
    uv = in_uv;
    color = in_color;
}
