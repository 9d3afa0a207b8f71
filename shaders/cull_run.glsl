// The walk along one run, shared by the step that counts and the step that writes.

// What to do with each visible copy. The includer defines it.
void keep(Placement placement, uint placement_index, uvec3 cell, vec3 offset, uint level);

// Counting and writing must reach the same verdicts, so `precise` stops the compiler from rounding them differently.
float exact_dot(vec3 a, vec3 b) {
    precise float sum = a.x * b.x + a.y * b.y + a.z * b.z;
    return sum;
}

vec3 cell_offset(Placement placement, uvec3 cell) {
    precise vec3 offset = cell.x * placement.step_x + cell.y * placement.step_y + cell.z * placement.step_z;
    return offset;
}

bool is_inside(vec4 plane, vec3 a, vec3 b, float radius) {
    precise float depth = max(exact_dot(plane.xyz, a), exact_dot(plane.xyz, b)) + plane.w + radius;
    return depth >= 0.0;
}

// Whether a sphere, swept from a to b, may touch the frustum.
bool may_be_seen(vec3 a, vec3 b, float radius) {
    return is_inside(viewer.planes[0], a, b, radius) && is_inside(viewer.planes[1], a, b, radius)
        && is_inside(viewer.planes[2], a, b, radius) && is_inside(viewer.planes[3], a, b, radius)
        && is_inside(viewer.planes[4], a, b, radius) && is_inside(viewer.planes[5], a, b, radius);
}

// The coarsest level whose error is too small to see from here.
uint choose_level(Placement placement, vec3 center) {
    precise vec3 to_eye = viewer.eye - center;
    precise float nearest = max(sqrt(exact_dot(to_eye, to_eye)) - placement.radius, 0.0);
    precise float allowed = viewer.error_floor + viewer.error_slope * nearest;
    uint level = placement.level_count - 1u;
    while (level > 0u && levels[placement.first_level + level].error * placement.scale >= allowed) level--;
    return level;
}

void walk_run() {
    if (invocation_index() >= viewer.run_count) return;
    uvec4 run = runs[invocation_index()];
    Placement placement = placements[run.w];
    uvec3 last_cell = placement.count - 1u;

    // Each axis is walked from the end nearer the eye, so that near copies tend to hide far ones early.
    precise vec3 to_eye = viewer.eye - placement.center - 0.5 * cell_offset(placement, last_cell);
    vec3 along = vec3(
        exact_dot(to_eye, placement.step_x), exact_dot(to_eye, placement.step_y), exact_dot(to_eye, placement.step_z));
    bvec3 backward = greaterThan(along, vec3(0.0));
    uvec3 start = run.xyz, end = uvec3(min(run.x + RUN_LENGTH - 1u, last_cell.x), run.yz);

    precise vec3 a = placement.center + cell_offset(placement, mix(start, last_cell - start, backward));
    precise vec3 b = placement.center + cell_offset(placement, mix(end, last_cell - end, backward));
    if (!may_be_seen(a, b, placement.radius)) return;

    for (uvec3 step = start; step.x <= end.x; step.x++) {
        uvec3 cell = mix(step, last_cell - step, backward);
        vec3 offset = cell_offset(placement, cell);
        precise vec3 center = placement.center + offset;
        if (may_be_seen(center, center, placement.radius)) {
            keep(placement, run.w, cell, offset, choose_level(placement, center));
        }
    }
}
