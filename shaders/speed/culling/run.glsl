// One run: which of its instances are in the frustum, and at which levels of detail.

#include "speed/culling/chunks.glsl"

CullView view;

bool is_inside(vec4 plane, vec3 a, vec3 b, float radius) {
    return max(dot(plane.xyz, a), dot(plane.xyz, b)) + plane.w + radius >= 0.0;
}

// Whether a sphere, swept from a to b, may touch the frustum.
bool touches_frustum(vec3 a, vec3 b, float radius) {
    return is_inside(view.planes[0], a, b, radius) && is_inside(view.planes[1], a, b, radius)
        && is_inside(view.planes[2], a, b, radius) && is_inside(view.planes[3], a, b, radius)
        && is_inside(view.planes[4], a, b, radius) && is_inside(view.planes[5], a, b, radius);
}

// The coarsest level whose error is too small to see from here.
uint select_lod(InstanceGroup group, vec3 center) {
    float allowed = allowed_error(view, center, group.radius);
    uint lod = group.first_lod + group.lod_count - 1u;
    while (lod > group.first_lod && lods[lod].error * group.scale >= allowed) lod--;
    return lod;
}

// Chooses which run of the grid takes this place in the order of drawing. Each grid is drawn from its near end, so that
// the depth test can reject the far instances before they are shaded.
uint choose_source(InstanceGroup group, uint run) {
    vec3 to_eye = view.eye - group.center - 0.5 * cell_offset(group, group.count - 1u);
    bvec3 backward = greaterThan(to_eye * mat3(group.step_x, group.step_y, group.step_z), vec3(0.0));
    uvec3 size = uvec3((group.count.x + RUN_LENGTH - 1u) / RUN_LENGTH, group.count.yz);
    uvec3 here = runs[run].xyz / uvec3(RUN_LENGTH, 1u, 1u), step = mix(here, size - 1u - here, backward) - here;
    uint source = run + (step.z * size.y + step.y) * size.x + step.x;
    return source << SOURCE_SHIFT | (backward.x ? IS_REVERSED : 0u) | HAS_INSTANCES;
}

void store(uint lod, uint run_in_batch, uint mask) {
    if (mask == 0u) return;
    scratch[mask_at(lod, run_in_batch)] |= mask;
    atomicAdd(scratch[block_at(lod, run_in_batch)], bitCount(mask));
    atomicAdd(scratch[total_at(lod)], bitCount(mask));
}

struct Run {
    uint turn;   // where its instances come in the order of drawing
    uint source;
    InstanceGroup group;
    vec3 first;  // the centre of its first instance
    uint mask;   // a bit for each instance in the frustum
};

Run own_run(uint turn) {
    view = views[cull.first_view + gl_WorkGroupID.z];
    InstanceGroup group = groups[runs[turn].w];
    uint source = choose_source(group, turn);
    uvec4 start = runs[source >> SOURCE_SHIFT];
    uint count = min(RUN_LENGTH, group.count.x - start.x), mask = 0;
    vec3 first = group.center + cell_offset(group, start.xyz);
    if (!touches_frustum(first, first + (count - 1u) * group.step_x, group.radius)) count = 0;
    for (uint i = 0; i < count; i++) {
        vec3 center = first + i * group.step_x;
        if (touches_frustum(center, center, group.radius)) mask |= 1u << i;
    }
    if (group.whole != NO_CHUNKS) mask &= whole_or_chunks(view, group.whole, start, count);
    return Run(turn, source, group, first, mask & cull.instance_mask);
}

// Sets each wanted instance's bit in the mask of its level of detail.
void store_verdicts(Run run, uint wanted) {
    if (wanted != 0u) scratch[source_at(run.turn)] = run.source;
    // Neighbouring instances mostly have the same level, so a mask is stored only when the level changes.
    uint mask = 0, mask_lod = 0, run_in_batch = run.turn - run.group.batch_first_run;
    for (; wanted != 0u; wanted &= wanted - 1u) {
        int i = findLSB(wanted);
        uint lod = select_lod(run.group, run.first + i * run.group.step_x);
        if (lod != mask_lod) {
            store(mask_lod, run_in_batch, mask);
            mask = 0;
            mask_lod = lod;
        }
        mask |= 1u << i;
    }
    store(mask_lod, run_in_batch, mask);
}
