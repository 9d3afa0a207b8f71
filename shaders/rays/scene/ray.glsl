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
    uint lets_pass;  // the flags of the surfaces that a shadow ray goes through
};

// The surfaces that the lit pass's lights shine through.
const uint LETS_LAMPLIGHT_THROUGH = IS_GLASS | CASTS_NO_SHADOW;

struct Hit {
    uint instance;      // NOTHING if the ray hit nothing
    uint triangle;
    vec2 barycentrics;
    float distance;
    vec3 transmittance; // for a shadow ray: the share of the light that got through the surfaces
    vec3 optical_depth; // and the absorption coefficient times the distance, for the solid glass between them
    vec3 absorption_at_end; // of the glass that it has entered and not left
};

const float FARTHEST = 1e30;

Hit no_hit(Ray ray) {
    return Hit(NOTHING, 0u, vec2(0.0), ray.reach, vec3(1.0), vec3(0.0), vec3(0.0));
}

// The share of the light that a shadow ray brings, by the Beer-Lambert law.
vec3 light_let_through(Hit hit) {
    if ((SCENE_FLAGS & IS_SOLID_GLASS) == 0u) return hit.transmittance;
    // A lamp may be inside glass. The sun is not, so glass that its ray does not leave is a mesh with a hole.
    float end = hit.distance < FARTHEST ? hit.distance : 0.0;
    return hit.transmittance * exp(-max(hit.optical_depth + end * max(hit.absorption_at_end, 0.0), 0.0));
}
