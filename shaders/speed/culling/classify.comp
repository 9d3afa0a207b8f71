#version 450
// Culling, step 1 of 3: for one run, decide which instances are visible, and at which level of detail.

#include "speed/culling/cull.glsl"
#include "speed/culling/run.glsl"

void main() {
    uint turn = cull.first_run + invocation_index();
    if (turn >= cull.end_run) return;
    Run run = own_run(turn);
    store_verdicts(run, run.mask);
}
