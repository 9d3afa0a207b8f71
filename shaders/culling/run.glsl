// The walk along one run, shared by the step that counts and the step that writes.

// What to do with each visible instance. The includer defines it.
void emit(InstanceGroup group, uint group_index, uvec3 cell, vec3 offset, uint lod);

// Counting and writing must reach the same verdicts, so `precise` stops the compiler from rounding them differently.
float exact_dot(vec3 a, vec3 b) {
    precise float sum = a.x * b.x + a.y * b.y + a.z * b.z;
    return sum;
}

vec3 cell_offset(InstanceGroup group, uvec3 cell) {
    precise vec3 offset = cell.x * group.step_x + cell.y * group.step_y + cell.z * group.step_z;
    return offset;
}

bool is_inside(vec4 plane, vec3 a, vec3 b, float radius) {
    precise float depth = max(exact_dot(plane.xyz, a), exact_dot(plane.xyz, b)) + plane.w + radius;
    return depth >= 0.0;
}

// Whether a sphere, swept from a to b, may touch the frustum.
bool touches_frustum(vec3 a, vec3 b, float radius) {
    return is_inside(view.planes[0], a, b, radius) && is_inside(view.planes[1], a, b, radius)
        && is_inside(view.planes[2], a, b, radius) && is_inside(view.planes[3], a, b, radius)
        && is_inside(view.planes[4], a, b, radius) && is_inside(view.planes[5], a, b, radius);
}

// The coarsest level whose error is too small to see from here.
uint select_lod(InstanceGroup group, vec3 center) {
    precise vec3 to_eye = view.eye - center;
    precise float nearest = max(sqrt(exact_dot(to_eye, to_eye)) - group.radius, 0.0);
    precise float allowed = view.error_floor + view.error_slope * nearest;
    uint lod = group.lod_count - 1u;
    while (lod > 0u && draws[group.first_draw + lod].error * group.scale >= allowed) lod--;
    return lod;
}

void walk_run() {
    if (invocation_index() >= view.run_count) return;
    uvec4 run = runs[invocation_index()];
    InstanceGroup group = groups[run.w];
    uvec3 last_cell = group.count - 1u;

    // Each axis is walked from the end nearer the eye, so that near instances tend to be drawn first.
    precise vec3 to_eye = view.eye - group.center - 0.5 * cell_offset(group, last_cell);
    vec3 along = vec3(
        exact_dot(to_eye, group.step_x), exact_dot(to_eye, group.step_y), exact_dot(to_eye, group.step_z));
    bvec3 backward = greaterThan(along, vec3(0.0));
    uvec3 start = run.xyz, end = uvec3(min(run.x + RUN_LENGTH - 1u, last_cell.x), run.yz);

    precise vec3 a = group.center + cell_offset(group, mix(start, last_cell - start, backward));
    precise vec3 b = group.center + cell_offset(group, mix(end, last_cell - end, backward));
    if (!touches_frustum(a, b, group.radius)) return;

    for (uvec3 step = start; step.x <= end.x; step.x++) {
        uvec3 cell = mix(step, last_cell - step, backward);
        vec3 offset = cell_offset(group, cell);
        precise vec3 center = group.center + offset;
        if (touches_frustum(center, center, group.radius)) {
            emit(group, run.w, cell, offset, select_lod(group, center));
        }
    }
}
