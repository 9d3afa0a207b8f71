#version 460
// Traced soft shadows: one ray from each pixel of the G-buffer to a point of one light. A shadow map sees the scene
// only from the light's centre, so it is wrong wherever the rest of the light sees something else.
// Variants: RAY_QUERY ATLAS

#include "effects/indirect_light/g_buffer/for_rays.glsl"
#include "rays/scene/includes.glsl"
#include "rays/sampling/includes.glsl"

// A rectangle is cut into this many cells along each side.
const int CELLS = 3;

// `at` runs from 0 to CELLS along each side.
vec3 point_of_rect(vec2 at) {
    vec2 from_center = 2.0 * at / float(CELLS) - 1.0;
    return pass.light.center + from_center.x * pass.light.half_width + from_center.y * pass.light.half_height;
}

// Chooses one of three weights at random. The result runs from 0 to 3, and its whole part is the choice.
float choose(vec3 weights, float u) {
    float target = u * (weights.x + weights.y + weights.z);
    vec3 starts = vec3(0.0, weights.x, weights.x + weights.y);
    return min(dot(clamp((target - starts) / weights, 0.0, 1.0), vec3(1.0)), float(CELLS) * ALMOST_ONE);
}

// The near parts of a large rectangle give most of its light, so they must get most of the rays.
vec3 sample_rect(vec3 P, vec3 N, vec2 u) {
    mat3 weights;
    for (int column = 0; column < CELLS; column++) {
        for (int row = 0; row < CELLS; row++) {
            vec3 to_cell = point_of_rect(vec2(column, row) + 0.5) - P;
            // The two cosines and the inverse square together, without the factors that all the cells share.
            float nearness = distance(pass.light.center, P) / max(length(to_cell), TINY);
            weights[column][row] = max(dot(N, safe_normalize(to_cell)), 0.0) * nearness * nearness * nearness + 1e-6;
        }
    }
    float x = choose(vec3(1.0) * weights, u.x);
    vec3 in_column = x < 1.0 ? weights[0] : x < 2.0 ? weights[1] : weights[2];
    return point_of_rect(vec2(x, choose(in_column, u.y)));
}

float visibility(ivec2 pixel, Geometry geometry) {
    vec3 P = just_above_pixel(pixel, geometry);
    vec3 on_light = pass.light.radius > 0.0
        ? pass.light.center + pass.light.radius * sample_disc(safe_normalize(pass.light.center - P), sample_point(pixel))
        : sample_rect(P, geometry.mesh_normal, sample_point(pixel));
    if (dot(geometry.mesh_normal, on_light - P) <= 0.0) return 0.0;
    // The ray stops short of the light, because a rectangle is a surface too.
    Ray ray = Ray(P, safe_normalize(on_light - P), 0.999 * distance(on_light, P), SHADOW_RAY, 0u, LETS_LAMPLIGHT_THROUGH);
    return mean_of(light_let_through(trace(ray)));
}

void main() {
    ivec2 pixel = pixel_of_invocation();
    if (any(greaterThanEqual(pixel, indirect.g_buffer_size))) return;
    Geometry geometry = geometry_at(pixel);
    float seen = geometry.depth > 0.0 ? visibility(pixel, geometry) : 1.0;

    // Each light has one channel. The very first dispatch also gives the other channels a value.
    bool is_first = pass.sample_index == 0u && pass.light.channel == 0u;
    vec4 texel = is_first ? vec4(1.0) : imageLoad(traced_mean, pixel);
    texel[pass.light.channel] = mean_with(pixel, vec4(seen))[pass.light.channel];
    imageStore(traced_mean, pixel, texel);
}
