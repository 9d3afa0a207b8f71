#version 450
// Culling, step 1 of 3: count the visible instances at each level of detail.

#include "culling/cull.glsl"
#include "culling/run.glsl"

void emit(InstanceGroup group, uint group_index, uvec3 cell, vec3 offset, uint lod) {
    atomicAdd(draws[group.first_draw + lod].instance_count, 1u);
}

void main() {
    walk_run();
}
