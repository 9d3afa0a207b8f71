#version 450
// Runs for each vertex of each instance, and carries it into the world and onto the screen.

#include "interface.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;
layout(location = 3) in mat4 in_instance;

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec2 uv;

void main() {
    mat4 to_world = in_instance * draw.model;
    position = (to_world * vec4(in_position, 1.0)).xyz;
    // A matrix that stretches a surface must shrink its normals along the same axis.
    normal = transpose(inverse(mat3(to_world))) * in_normal;
    uv = in_uv;
    gl_Position = camera.view_projection * vec4(position, 1.0);
}
