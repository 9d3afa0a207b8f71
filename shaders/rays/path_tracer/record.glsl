// Writes down each step of a few paths, so that the window can draw them. A first reading can skip this file:
// in the pipeline that makes the picture, all these functions do nothing.

layout(constant_id = 93) const bool RECORDS_PATHS = false;

const uint RECORDED_PATHS = 64;
const uint MOST_RECORDED_STEPS = 128;

struct PathStep {
    vec3 position;       // for a ray that escapes, its direction
    uint instance;
    vec3 throughput;     // as the path arrives
    uint event;
    vec3 light_so_far;
    uint reaches_light;  // whether the shadow ray reaches the light
    vec3 to_light;
    float light_distance; // 0 if there is no shadow ray
};

layout(set = 1, binding = 4, std430) buffer PathSteps {
    PathStep path_steps[RECORDED_PATHS * MOST_RECORDED_STEPS];
    // pixel.glsl writes these two. They share the buffer, because devices allow only a few.
    uint is_cut_short;
    uint ray_count;
};

PathStep noted;
uint noted_steps = 0u;

void note_hit(uint instance, vec3 position, vec3 throughput) {
    if (RECORDS_PATHS) noted = PathStep(position, instance, throughput, 0u, vec3(0.0), 0u, vec3(0.0), 0.0);
}

void note_escape(Ray ray, vec3 throughput) {
    note_hit(NOTHING, ray.direction, throughput);
}

void note_shadow_ray(DirectLight direct, vec3 arriving) {
    if (RECORDS_PATHS && brightest(direct.light) > 0.0) {
        noted.reaches_light = brightest(arriving) > 0.0 ? 1u : 0u;
        noted.to_light = direct.shadow_ray.direction;
        noted.light_distance = direct.shadow_ray.reach;
    }
}

void note_event(uint event, vec3 light_so_far) {
    if (RECORDS_PATHS && noted_steps < MOST_RECORDED_STEPS) {
        noted.event = event;
        noted.light_so_far = light_so_far * scene.exposure;
        path_steps[gl_LocalInvocationIndex * MOST_RECORDED_STEPS + noted_steps++] = noted;
    }
}
