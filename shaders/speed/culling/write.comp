#version 450
// Culling, step 3 of 3: for one run, write each visible instance's transform where its level's draw will read it.

#include "speed/culling/cull.glsl"

void main() {
    uint run = cull.first_run + invocation_index();
    if (run >= cull.end_run) return;
    uint source = scratch[source_at(run)];
    if (source == 0u) return;
    uvec4 start = runs[source >> SOURCE_SHIFT];
    InstanceGroup group = groups[start.w];
    uint run_in_batch = run - group.batch_first_run;

    for (uint level = 0; level < group.lod_count; level++) {
        uint lod = group.first_lod + level, own = mask_at(lod, run_in_batch), mask = scratch[own];
        if (mask == 0u) continue;
        uint place = scratch[block_at(lod, run_in_batch)];
        for (uint earlier = own - run_in_batch % BLOCK_LENGTH; earlier < own; earlier++) {
            place += bitCount(scratch[earlier]);
        }
        while (mask != 0u) {
            uint i = (source & IS_REVERSED) != 0u ? findMSB(mask) : findLSB(mask);
            mask &= ~(1u << i);
            uvec3 cell = start.xyz + uvec3(i, 0u, 0u);
            mat3x4 transform = group.transform + outerProduct(vec4(0.0, 0.0, 0.0, 1.0), cell_offset(group, cell));
            uint index = (cell.z * group.count.y + cell.y) * group.count.x + cell.x;
            instances[place++] = Instance(transform, uvec4(start.w, index, level, 0u));
        }
    }
}
