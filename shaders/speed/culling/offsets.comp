#version 450
// Culling, step 2 of 3: for one level of detail, write its draw, and turn each block's sum into the place of that
// block's first instance.

#include "speed/culling/cull.glsl"

void main() {
    uint lod = invocation_index();
    if (lod >= cull.lod_count || scratch[total_at(lod)] == 0u) return;
    Lod own = lods[lod];

    // A batch's levels share the batch's part of the instance buffer, and the finest level comes first.
    uint place = gl_WorkGroupID.z * cull.instance_count + own.first_instance, earlier_draws = 0;
    for (uint finer = lod - own.finer_lods; finer < lod; finer++) {
        place += scratch[total_at(finer)];
        earlier_draws += min(scratch[total_at(finer)], 1u);
    }
    uint first_draw = gl_WorkGroupID.z * cull.lod_count + lod - own.finer_lods, draw = first_draw + earlier_draws;
    draws[draw].index_count = own.index_count;
    draws[draw].instance_count = scratch[total_at(lod)];
    draws[draw].first_index = own.first_index;
    draws[draw].vertex_offset = own.vertex_offset;
    draws[draw].first_instance = place;
    draws[draw].is_chunk = own.is_chunk;
    atomicAdd(draws[first_draw].draw_count, 1u);

    for (uint block = in_scratch(own.first_block), end = block + own.block_count; block < end; block++) {
        uint sum = scratch[block];
        scratch[block] = place;
        place += sum;
    }
}
