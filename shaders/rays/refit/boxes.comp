#version 450
// Refits the BVH nodes that lie at one depth: each gets a new box around what it holds. The tree keeps its shape.
// The deepest nodes are dispatched first, so a node's children are always ready.

#include "rays/refit/refit.glsl"

layout(set = 0, binding = 1, std430) buffer BvhNodes { BvhNode bvh_nodes[]; };
layout(set = 0, binding = 2, std430) readonly buffer NodesByDepth { uint nodes_by_depth[]; };

void main() {
    uint place = range.first + gl_GlobalInvocationID.x;
    if (place >= range.end) return;
    uint node = nodes_by_depth[place];
    uint first = first_of(bvh_nodes[node].link), triangle_count = count_of(bvh_nodes[node].link);

    vec3 low, high;
    if (triangle_count == 0u) {
        low = min(bvh_nodes[first].low, bvh_nodes[first + 1u].low);
        high = max(bvh_nodes[first].high, bvh_nodes[first + 1u].high);
    } else {
        low = high = triangles[first].a;
        for (uint i = 0; i < triangle_count; i++) {
            Triangle triangle = triangles[first + i];
            low = min(min(low, triangle.a), min(triangle.b, triangle.c));
            high = max(max(high, triangle.a), max(triangle.b, triangle.c));
        }
    }
    bvh_nodes[node].low = low;
    bvh_nodes[node].high = high;
}
