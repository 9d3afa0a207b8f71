#version 450
// This replaces speed/culling/classify.comp in the early phase. It leaves out the instances that were hidden from the camera
// in the last frame.

#include "speed/culling/cull.glsl"
#include "speed/culling/run.glsl"
#include "speed/occlusion_culling/occlusion.glsl"

void main() {
    uint turn = cull.first_run + invocation_index();
    if (turn >= cull.end_run) return;
    Run run = own_run(turn);
    bool is_camera = cull.first_view + gl_WorkGroupID.z == occlusion.camera_view;
    store_verdicts(run, is_camera ? run.mask & ~hidden[run.source >> SOURCE_SHIFT] : run.mask);
}
