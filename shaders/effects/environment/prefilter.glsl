// What the passes that prefilter the environment share. Each draws one face of one mip level at a time.

#include "resources/math.glsl"
#include "effects/environment/cube.glsl"

layout(set = 0, binding = 0) uniform samplerCube source;

// The environment is also given in two parts: its few very bright spots, and all the rest (`cooled`). Samples would
// find a sun unevenly, which makes fireflies, so the spots are added up one by one.
struct HotSpot {
    vec3 direction;
    vec3 power; // black marks the end of the list
};
const uint MAX_HOT_SPOTS = 128;
layout(set = 0, binding = 1) uniform samplerCube cooled;
layout(set = 0, binding = 2, std140) uniform HotSpots {
    HotSpot hot_spots[MAX_HOT_SPOTS];
};

layout(push_constant) uniform Prefilter {
    uint face;
    float roughness;
    uint samples;
    float side; // of the target, in texels
} prefilter;

layout(location = 0) out vec4 out_color;

vec2 target_uv() {
    return gl_FragCoord.xy / prefilter.side;
}

// Importance sampling. This gives halfway vector number i, for a normal of +Z. The density of these vectors is D_GGX x
// N.H.
vec3 ggx_sample(uint i, float alpha) {
    float u = (float(i) + 0.5) / float(prefilter.samples);
    float sine2 = alpha * alpha * u / (1.0 - u + alpha * alpha * u);
    return vec3(sqrt(sine2) * spiral(i), sqrt(1.0 - sine2));
}
