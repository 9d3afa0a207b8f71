#version 450
// Ground-truth ambient occlusion, or GTAO (Jimenez and others, 2016). It cuts the hemisphere above a point into slices
// that all hold V. On the screen each slice is a line. The depths along that line tell how high the horizon is on either
// side, and the light from between the two horizons has an exact integral.

#extension GL_EXT_samplerless_texture_functions : require
#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"
#include "effects/indirect_light/g_buffer/read.glsl"

// Alpha is the share of the light that arrives. The other channels are for the blur: x is the depth, in units of the
// search radius, and y is how much that depth may change from one pixel to the next.
layout(location = 0) out vec4 out_occlusion;

// The probes already darken large corners, so only small ones are left to find. One slice for each pixel is then
// enough.
const int SLICES = INDIRECT_LIGHT ? 1 : 2;
const int STEPS = 4;
// The radius on the screen is at most this share of the picture's height. With a larger radius, the steps would be so
// long that they would miss most surfaces.
const float WIDEST_SEARCH = 0.14;

struct Center {
    ivec2 pixel;
    vec3 from_eye;
    vec3 N;
    vec3 V;
    float radius;
    float radius_in_pixels;
};

// The cosine of the angle between V and the horizon, on one side. `lowest` is the cosine for the surface's own plane.
float horizon_cosine(Center center, vec2 direction, float jitter, float lowest) {
    float highest = lowest;
    for (int i = 0; i < STEPS; i++) {
        // The steps start small and grow, because a near surface hides more of the sky than a far one.
        float share = (float(i) + jitter) / float(STEPS);
        vec2 offset = direction * (1.0 + share * share * center.radius_in_pixels);
        ivec2 wanted = center.pixel + ivec2(round(offset)), pixel = within_g_buffer(wanted);
        float depth = geometry_at(pixel).depth;
        vec3 to_sample = eye_to_point(pixel, depth) - center.from_eye;
        float inverse_distance = inversesqrt(max(dot(to_sample, to_sample), TINY * TINY));

        // A surface that is far in front of the point does not shade it. Counting that surface would draw a dark halo
        // around every outline.
        float nearness = clamp(2.0 - 2.0 / (inverse_distance * center.radius), 0.0, 1.0);
        // A pixel's centre lies a little off the line, so a flat surface would otherwise seem to shade itself.
        float elevation = clamp(10.0 * dot(to_sample, center.N) * inverse_distance - 0.5, 0.0, 1.0);
        // Past the picture's edge nothing is known. The pixel at the edge lies in another slice, and would leave dots.
        float weight = depth > 0.0 && pixel == wanted ? nearness * elevation : 0.0;
        highest = max(highest, mix(lowest, dot(to_sample, center.V) * inverse_distance, weight));
    }
    return clamp(highest, -1.0, 1.0);
}

// The light that arrives between V and a horizon at the angle h from V. It is weighted by its cosine to the normal,
// which is at the angle n from V. The integral is (cos n + 2 h sin n - cos(2 h - n)) / 4.
float arc_integral(float cos_h, float cos_n, float sin_n) {
    float sin_h = sqrt(1.0 - cos_h * cos_h);
    return 0.5 * (cos_n * sin_h * sin_h + sin_n * (acos(cos_h) - sin_h * cos_h));
}

// Returns the light that arrives within the slice, and the light that would arrive if nothing were in the way.
vec2 light_in_slice(Center center, vec2 direction, float jitter) {
    vec3 along = direction.x * indirect.one_pixel_right + direction.y * indirect.one_pixel_down;
    vec3 across_V = safe_normalize(along - center.V * dot(along, center.V));
    // The normal, projected into the slice.
    vec2 projected = vec2(max(dot(center.N, center.V), 1e-3), dot(center.N, across_V));
    float cos_n = projected.x / length(projected), sin_n = projected.y / length(projected);

    float ahead = arc_integral(horizon_cosine(center, direction, jitter, -sin_n), cos_n, sin_n);
    float behind = arc_integral(horizon_cosine(center, -direction, jitter, sin_n), cos_n, -sin_n);
    float open = cos_n + sin_n * (0.5 * PI - acos(clamp(sin_n, -1.0, 1.0)));
    return length(projected) * vec2(ahead + behind, open);
}

void main() {
    Center center;
    center.pixel = ivec2(gl_FragCoord.xy);
    Geometry geometry = geometry_at(center.pixel);
    out_occlusion = vec4(0.0, 0.0, 0.0, 1.0);
    if (geometry.depth == 0.0) return;

    center.from_eye = eye_to_point(center.pixel, geometry.depth);
    center.N = geometry.mesh_normal;
    center.V = -safe_normalize(center.from_eye);
    float pixel_width = geometry.depth * indirect.pixel_width;
    center.radius_in_pixels = min(indirect.occlusion_radius / pixel_width, WIDEST_SEARCH * float(indirect.g_buffer_size.y));
    center.radius = center.radius_in_pixels * pixel_width;

    vec2 jitter = interleaved_point(center.pixel);
    vec2 light = vec2(0.0);
    for (int slice = 0; slice < SLICES; slice++) {
        float angle = PI * (float(slice) + jitter.x) / float(SLICES);
        light += light_in_slice(center, vec2(cos(angle), sin(angle)), jitter.y);
    }
    float depth_step = depth_per_pixel(geometry.depth, center.N, center.V);
    vec2 in_radii = min(vec2(geometry.depth, depth_step) / indirect.occlusion_radius, MAX_HALF_FLOAT);
    out_occlusion = vec4(in_radii, 0.0, clamp(light.x / light.y, 0.0, 1.0));
}
