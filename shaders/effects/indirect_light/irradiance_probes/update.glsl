// What one round of the probes' update is given. An invocation is one probe, so neighbours trace parallel rays.

layout(local_size_x = 64) in;

// There are four kinds of ray, and rays.comp explains each.
const uint WALL_RAYS = 0, BOUNCE_RAYS = 1, DIRECT_RAYS = 2, EMISSIVE_RAYS = 3;
// How many rays of each kind a probe traces in one round.
const uint BOUNCE_RAY_COUNT = 64, DIRECT_RAY_COUNT = 96, EMISSIVE_RAY_COUNT = 32;
// Direct light needs more rays than one frame can afford. They are split into subsets, and each round renews one
// subset.
const uint SUBSETS = 12;

layout(push_constant) uniform ProbeUpdate {
    uint subset;
    uint filled_subsets; // it is below SUBSETS only just after a fresh start
    uint ray_count;      // of all kinds but wall rays. A round that renews no subset has only the bounce rays
    uint is_first;       // the atlas holds no light yet
    uint first_ray;      // a heavy frame traces only some of the rays of a kind in one dispatch
} this_round;

// What a bounce ray has found. The last two are the back of a double-sided surface.
const float SKY_OR_FAR_FRONT = 0.0, NEAR_FRONT = 1.0, ONE_SIDED_BACK = 2.0, NEAR_BACK = 3.0, FAR_BACK = 4.0;

struct ProbeRay {
    vec3 direction;
    float finding; // for a wall ray, the distance. For a bounce ray, one of the findings above
    vec4 light; // radiance x the solid angle that the ray stands for. Alpha is that angle, if the ray reaches the sky
};

layout(set = 1, binding = 0, std430) buffer ProbeRays {
    ProbeRay probe_rays[];
};

uint place_of_ray(uint probe, uint ray) {
    return ray * (PROBES_PER_ROW * PROBE_ROWS) + probe;
}
