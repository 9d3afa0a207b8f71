// What `trace` is given, and what it gives back. It has two forms that do the same: ray_query.glsl and bvh.glsl.

// A camera ray sees what the rasteriser sees: markers, but not the back of a one-sided triangle.
// A shadow ray asks only how much light gets through, so it stops at the first thing that blocks it.
const uint CAMERA_RAY = 0, BOUNCE_RAY = 1, SHADOW_RAY = 2;

struct Ray {
    vec3 origin;
    vec3 direction;
    float reach;     // the farthest that it looks
    uint kind;
    uint seed;       // for the choice that a half-transparent surface makes
    uint lets_pass;  // the flags of the thin glass that a shadow ray goes through
};

struct Hit {
    uint instance;      // NOTHING if the ray hit nothing
    uint triangle;
    vec2 barycentrics;
    float distance;
    vec3 transmittance; // for a shadow ray: the share of the light that got through
};

const float FARTHEST = 1e30;

Hit no_hit(Ray ray) {
    return Hit(NOTHING, 0u, vec2(0.0), ray.reach, vec3(1.0));
}
