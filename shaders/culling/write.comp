#version 450
// Culling, step 3 of 3: write each visible instance's transform where its level's draw will read it.

#include "culling/cull.glsl"
#include "culling/run.glsl"

void emit(InstanceGroup group, uint group_index, uvec3 cell, vec3 offset, uint lod) {
    uint draw = group.first_draw + lod;
    uint place = atomicAdd(draws[draw].written, 1u);
    // Even if a driver rounds the two walks differently, nothing is written out of bounds.
    if (place >= draws[draw].instance_count) return;

    mat3x4 transform = group.transform + outerProduct(vec4(0.0, 0.0, 0.0, 1.0), offset);
    uint index = (cell.z * group.count.y + cell.y) * group.count.x + cell.x;
    instances[draws[draw].first_instance + place] = Instance(transform, uvec4(group_index, index, lod, 0u));
}

void main() {
    walk_run();
}
