#version 450
// One pass of the edge-avoiding a-trous wavelet (Dammertz and others, 2010). "A trous" means "with holes": each pass
// reads 3 x 3 taps, and spreads them twice as far apart as the last pass did. So a few passes make a wide blur.
// A tap counts for less where the guides show another surface, or where its light differs by more than noise can
// explain (Schied and others, 2017).

#include "rays/denoiser/step.glsl"

// The weights of a tent filter, from its middle outwards.
const float KERNEL[2] = float[](2.0, 1.0);
// Two depths count as different surfaces if they differ by this share, beyond what the surface's slope explains.
const float DEPTH_TOLERANCE = 0.01;

float depth_at(ivec2 pixel) {
    return texelFetch(normal_and_depth, clamp(pixel, ivec2(0), textureSize(normal_and_depth, 0) - 1), 0).a;
}

// How much the depth changes with one step along `axis`. One side may be across an edge, so the smaller change is taken.
float depth_slope(ivec2 pixel, ivec2 axis) {
    float depth = depth_at(pixel);
    return min(abs(depth_at(pixel + axis) - depth), abs(depth_at(pixel - axis) - depth));
}

// How much two pixels with these standard deviations may differ by chance. With a spread of 1 it is the textbook's
// sqrt(a^2 + b^2). With 0 it is small if either deviation is, so a noisy highlight does not leak into calm pixels.
float noise_between(float a, float b) {
    return sqrt(2.0 * a * b + tolerances.spread * (a - b) * (a - b));
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_in_picture(pixel)) return;
    vec4 light = texelFetch(last_result, pixel, 0);
    vec4 geometry = texelFetch(normal_and_depth, pixel, 0);
    vec2 slope = vec2(depth_slope(pixel, ivec2(1, 0)), depth_slope(pixel, ivec2(0, 1)));
    // The noise was measured before the division by the albedo, so the channels are compared in the same proportions.
    vec3 channel_weights = albedo_at(pixel) / mean_of(albedo_at(pixel));

    vec3 sum = vec3(0.0);
    float variance = 0.0, total_weight = 0.0;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            ivec2 offset = stride * ivec2(x, y);
            if (!is_in_picture(pixel + offset)) continue;
            vec4 tap_light = texelFetch(last_result, pixel + offset, 0);
            vec4 tap_geometry = texelFetch(normal_and_depth, pixel + offset, 0);

            // Each of these edge-stopping terms is about 1 where the two pixels begin to differ too much.
            float normal_term = distance(tap_geometry.xyz, geometry.xyz) / tolerances.normal;
            float depth_allowed = dot(slope, abs(vec2(offset))) + DEPTH_TOLERANCE * geometry.a;
            float depth_term = abs(tap_geometry.a - geometry.a) / max(depth_allowed, TINY);
            float light_allowed = tolerances.light * noise_between(light.a, tap_light.a);
            float light_term = mean_of(channel_weights * abs(tap_light.rgb - light.rgb)) / max(light_allowed, TINY);

            float unlikeness = length(vec3(normal_term, depth_term, min(light_term, 100.0)));
            float weight = KERNEL[abs(x)] * KERNEL[abs(y)] * exp(-unlikeness * unlikeness);
            sum += weight * tap_light.rgb;
            variance += (weight * tap_light.a) * (weight * tap_light.a);
            total_weight += weight;
        }
    }
    // A mean has less noise than its taps, so the next pass blends only light that is more alike.
    store_result(pixel, vec4(sum, sqrt(variance)) / total_weight);
}
