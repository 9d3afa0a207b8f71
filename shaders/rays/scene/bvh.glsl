// `trace`, in plain compute. It walks a bounding volume hierarchy (BVH) of two levels: one tree of boxes around the
// instances, and one for each mesh around its triangles. docs/acceleration-structures.md explains it.

bool is_leaf(uint link) { return link != NOTHING && count_of(link) > 0u; }

// The links that each invocation has yet to visit. They are in shared memory, because a local array would take one
// register for each element.
layout(constant_id = 91) const uint STACK_SIZE = 1;
const uint INVOCATIONS = gl_WorkGroupSize.x * gl_WorkGroupSize.y;
shared uint stacks[STACK_SIZE][INVOCATIONS];

struct Walk {
    LocalRay ray;
    uint link;         // what to visit next, or NOTHING to take that from the stack
    uint stack_top;
    uint instance;     // the one whose mesh is being walked, or NOTHING in the top level
    uint flags;        // that instance's flags
    uint stack_bottom; // the links below this belong to the top level
};

// Goes on to the nearer of the two boxes that the ray enters. After a hit in that box, the farther box can often be
// skipped.
void visit_boxes(inout Walk walk, float reach) {
    BvhNode left = read_node(walk.link), right = read_node(walk.link + 1u);
    float to_left = distance_to_box(walk.ray, left, reach), to_right = distance_to_box(walk.ray, right, reach);
    bool is_left_nearer = to_left <= to_right;
    walk.link = is_left_nearer ? left.link : right.link;
    if (min(to_left, to_right) == MISSED) walk.link = NOTHING;
    if (max(to_left, to_right) < MISSED) {
        stacks[walk.stack_top++][gl_LocalInvocationIndex] = is_left_nearer ? right.link : left.link;
    }
}

void enter_instance(inout Walk walk, Ray ray) {
    walk.instance = first_of(walk.link);
    TracedInstance instance = read_instance(walk.instance);
    bool is_hidden = ray.kind != CAMERA_RAY && has_any(instance.flags, IS_CAMERA_ONLY);
    if (IGNORES_PLAIN_GLASS && (instance.flags & IS_PLAIN_GLASS) != 0u) is_hidden = true;
    if (has_any(instance.flags & ray.lets_pass, CASTS_NO_SHADOW)) is_hidden = true;
    walk.link = is_hidden ? NOTHING : instance.mesh;
    walk.flags = instance.flags;
    walk.stack_bottom = walk.stack_top;
    walk.ray = local_ray(vec4(ray.origin, 1.0) * instance.world_to_mesh, vec4(ray.direction, 0.0) * instance.world_to_mesh);
}

// Tests the first of a leaf's triangles, and leaves the others for the next rounds.
// A triangle that the ray may go through is only a candidate for the hit.
void visit_triangle(inout Walk walk, Ray ray, inout Hit hit, inout Hit candidate) {
    uint triangle = first_of(walk.link), others = count_of(walk.link) - 1u;
    walk.link = others > 0u ? others << LINK_COUNT_SHIFT | (triangle + 1u) : NOTHING;

    Crossing crossing = cross_triangle(walk.ray, read_triangle(triangle));
    bool sees_back = ray.kind != CAMERA_RAY || has_any(walk.flags, IS_DOUBLE_SIDED);
    bool is_hit = crossing.distance < hit.distance && (crossing.is_front || sees_back);
    Hit found = Hit(walk.instance, triangle, crossing.barycentrics, crossing.distance, vec3(0.0), vec3(0.0), vec3(0.0));
    if (is_hit && may_pass(ray, walk.flags)) {
        candidate = found;
    } else if (is_hit) {
        hit = found;
    }
}

bool is_blocked(Ray ray, Hit hit) {
    return ray.kind == SHADOW_RAY && hit.instance != NOTHING;
}

// Walks on until the end, or until it meets a candidate, which it returns. This is what `rayQueryProceedEXT` does.
Hit proceed(inout Walk walk, Ray ray, LocalRay in_world, inout Hit hit) {
    Hit candidate = no_hit(ray);
    while (walk.link != NOTHING) {
        // Neighbouring invocations take turns at these three steps, so each invocation goes as far as it can in one
        // round.
        if (count_of(walk.link) == 0u) visit_boxes(walk, hit.distance);
        if (is_leaf(walk.link) && walk.instance == NOTHING) enter_instance(walk, ray);
        if (is_leaf(walk.link)) visit_triangle(walk, ray, hit, candidate);

        if (walk.link == NOTHING && walk.stack_top > 0u && !is_blocked(ray, hit)) {
            if (walk.stack_top == walk.stack_bottom) {
                // The mesh is done, so the walk is back in the top level.
                walk.ray = in_world;
                walk.instance = NOTHING;
            }
            walk.link = stacks[--walk.stack_top][gl_LocalInvocationIndex];
        }
        if (walk.link == NOTHING || candidate.instance != NOTHING) break;
    }
    return candidate;
}

Hit trace(Ray ray) {
    Hit hit = no_hit(ray);
    LocalRay in_world = local_ray(ray.origin, ray.direction);
    Walk walk = Walk(in_world, scene.root, 0u, NOTHING, 0u, 0u);
    // Judging a candidate may read textures. That stays out of the loop above, which then needs far fewer registers.
    while (walk.link != NOTHING) {
        Hit candidate = proceed(walk, ray, in_world, hit);
        if ((SCENE_FLAGS & MAY_LET_RAYS_PASS) == 0u) break;
        if (candidate.instance != NOTHING) {
            if (stops_ray(ray, candidate, hit)) hit = candidate;
        }
        if (walk.link == NOTHING || is_blocked(ray, hit)) break;
    }
    return hit;
}
