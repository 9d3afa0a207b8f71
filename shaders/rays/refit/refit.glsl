// What the two steps of a refit share. Each has one invocation for each item of a range.

#include "rays/scene/geometry.glsl"

layout(local_size_x = 64) in;

layout(set = 0, binding = 0, std430) buffer Triangles { Triangle triangles[]; };

layout(push_constant) uniform RefitRange {
    uint first;
    uint end;
    uint first_vertex;    // where the mesh's vertices begin among those of all the meshes
    bool copies_vertices; // the items are vertices, and not triangles
} range;
