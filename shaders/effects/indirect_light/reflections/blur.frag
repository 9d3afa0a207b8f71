#version 450
// Finishes the reflections. A mirror keeps its own ray. A rougher surface takes a mean of its neighbours, which between
// them have sampled its whole lobe. As it gets rougher still, that fades into what the probes see.

#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_samplerless_texture_functions : require
#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"
#include "effects/indirect_light/g_buffer/read.glsl"
#include "effects/indirect_light/reflections/roughness.glsl"

layout(set = 0, binding = 35) uniform texture2D gathered_radiance;
// What trace.comp has written.
layout(set = 1, binding = 0) uniform texture2D step_input;

// The light from the scene, and in alpha how much of the sky that hides.
layout(location = 0) out vec4 out_reflection;

// Where the normal turns by more than this from one pixel to the next, even a mirror is blurred, or it would sparkle.
// With more samples in each pixel, it may turn by more.
const float SHARPEST_TURN = 0.015;
// Above this, the nine directions are so far apart that they need a wider blur.
const float WIDE_BLUR_ROUGHNESS = 0.2;

vec4 mean_of_rays(ivec2 pixel, Geometry geometry, float turn) {
    float depth_step = depth_step_at(pixel, geometry);
    int reach = geometry.roughness > MIRROR_ROUGHNESS || turn > SHARPEST_TURN * indirect.reflection_samples ? 1 : 0;
    if (geometry.roughness > WIDE_BLUR_ROUGHNESS) reach = geometry.roughness < UNTRACED_ROUGHNESS ? 2 : 0;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    ivec2 offset = ivec2(-reach);
    [[dont_unroll]] for (int i = 0; i < 25; i++) {
        ivec2 neighbour = within_g_buffer(pixel + offset);
        vec4 traced = texelFetch(step_input, neighbour, 0);
        bool counts = traced.a >= 0.0 && is_same_surface(geometry_at(neighbour), geometry, depth_step);
        // A very bright ray counts for less, as in Karis's average, so that it does not show as a square.
        float weight = counts ? 1.0 / max(mean_of(traced.rgb), 1.0) : 0.0;
        // The filter is a box of 3 x 3 pixels, or a tent of 5 x 5. Both give the same total weight to each of the nine
        // directions.
        if (reach == 2) weight *= float((3 - abs(offset.x)) * (3 - abs(offset.y)));
        sum += weight * traced;
        total += weight;
        if (offset == ivec2(reach)) break;
        offset = offset.x < reach ? offset + ivec2(1, 0) : ivec2(-reach, offset.y + 1);
    }
    return sum / max(total, TINY);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Geometry geometry = geometry_at(pixel);
    float turn = length(fwidth(geometry.mirror_normal));
    vec4 untraced = INDIRECT_LIGHT ? texelFetch(gathered_radiance, pixel, 0) : vec4(0.0);
    out_reflection = untraced;
    if (geometry.depth > 0.0) {
        out_reflection = mix(untraced, mean_of_rays(pixel, geometry, turn), traced_share(geometry.roughness));
    }
}
