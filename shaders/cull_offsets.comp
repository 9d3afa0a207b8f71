#version 450
// Culling, step 2 of 3: a batch's levels share its part of the instance buffer, finest first.

#include "cull.glsl"

void main() {
    uint level = invocation_index();
    if (level >= viewer.level_count) return;
    uint before = 0;
    for (uint finer = level - levels[level].finer_levels; finer < level; finer++) {
        before += levels[finer].instance_count;
    }
    levels[level].first_instance += before;
}
