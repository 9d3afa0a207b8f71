#version 450
// Runs for each vertex, and says where on the screen it is.

#include "interface.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in mat4 in_instance;
layout(location = 6) in vec2 in_uv;

layout(location = 0) out vec3 normal;
layout(location = 1) out vec2 uv;
layout(location = 2) out vec3 position;

void main() {
    mat4 to_world = in_instance * draw.model;
    vec4 in_world = to_world * vec4(in_position, 1.0);
    // A matrix that shrinks a surface must stretch its normals along the same axis.
    normal = transpose(inverse(mat3(to_world))) * in_normal;
    uv = in_uv;
    position = in_world.xyz;
    gl_Position = camera.view_projection * in_world;
}
