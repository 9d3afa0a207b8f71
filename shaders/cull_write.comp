#version 450
// Culling, step 3 of 3: write each visible copy's transform where its level's draw will read it.

#include "cull.glsl"
#include "cull_run.glsl"

void keep(Placement placement, uint placement_index, uvec3 cell, vec3 offset, uint level) {
    uint draw = placement.first_level + level;
    uint place = atomicAdd(levels[draw].written, 1u);
    // Even if a driver rounds the two walks differently, nothing is written out of bounds.
    if (place >= levels[draw].instance_count) return;

    mat3x4 transform = placement.transform + outerProduct(vec4(0.0, 0.0, 0.0, 1.0), offset);
    uint copy = (cell.z * placement.count.y + cell.y) * placement.count.x + cell.x;
    instances[levels[draw].first_instance + place] = Instance(transform, uvec4(placement_index, copy, level, 0u));
}

void main() {
    walk_run();
}
