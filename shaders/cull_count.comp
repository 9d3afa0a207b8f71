#version 450
// Culling, step 1 of 3: count the visible copies at each level of detail.

#include "cull.glsl"
#include "cull_run.glsl"

void keep(Placement placement, uint placement_index, uvec3 cell, vec3 offset, uint level) {
    atomicAdd(levels[placement.first_level + level].instance_count, 1u);
}

void main() {
    walk_run();
}
