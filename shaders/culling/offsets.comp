#version 450
// Culling, step 2 of 3: a batch's levels share its part of the instance buffer, finest first.

#include "culling/cull.glsl"

void main() {
    uint draw = invocation_index();
    if (draw >= view.draw_count) return;
    uint before = 0;
    for (uint finer = draw - draws[draw].finer_lods; finer < draw; finer++) {
        before += draws[finer].instance_count;
    }
    draws[draw].first_instance += before;
}
