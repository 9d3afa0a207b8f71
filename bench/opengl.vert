#version 430
uniform mat4 view_projection, model;
uniform mat3 normal_matrix;
in vec3 in_position, in_normal, in_offset;
in vec2 in_uv;
out vec3 position, normal;
out vec2 uv;
void main() {
    position = (model * vec4(in_position, 1)).xyz + in_offset;
    normal = normalize(normal_matrix * in_normal);
    uv = in_uv;
    gl_Position = view_projection * vec4(position, 1);
}
