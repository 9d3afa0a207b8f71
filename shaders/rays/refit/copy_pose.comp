#version 450
// Copies one skinned mesh from its vertex buffers to the buffers that rays read. It is dispatched twice: over the
// vertices, and over the triangles.

#include "rays/refit/refit.glsl"
#include "resources/vertex_streams.glsl"

layout(set = 0, binding = 1, std430) writeonly buffer TracedVertices { TracedVertex vertices[]; };
layout(set = 0, binding = 2, std430) readonly buffer PosedPositions { PositionNormal positions[]; };
layout(set = 0, binding = 3, std430) readonly buffer PosedExtras { Extras extras[]; };

vec3 position_of(uint vertex) {
    PositionNormal posed = positions[vertex - range.first_vertex];
    return vec3(posed.x, posed.y, posed.z);
}

void main() {
    uint index = range.first + gl_GlobalInvocationID.x;
    if (index >= range.end) return;
    if (range.copies_vertices) {
        uint in_mesh = index - range.first_vertex;
        vertices[index].normal = uvec2(positions[in_mesh].normal_xy, positions[in_mesh].normal_z);
        vertices[index].tangent = extras[in_mesh].tangent;
        return;
    }
    Triangle triangle = triangles[index];
    triangle.a = position_of(triangle.vertex_a);
    triangle.b = position_of(triangle.vertex_b);
    triangle.c = position_of(triangle.vertex_c);
    triangles[index] = triangle;
}
