#version 450
// Finishes the reflections. A mirror keeps its own ray. A rougher surface takes the mean of 3 x 3 pixels, which between
// them have sampled its whole lobe. As it gets rougher still, that fades into what the probes see.

#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_samplerless_texture_functions : require
#include "common/math.glsl"
#include "common/octahedral.glsl"
#include "indirect/inputs.glsl"
#include "g_buffer/texel.glsl"
#include "g_buffer/read.glsl"
#include "reflections/roughness.glsl"

layout(set = 0, binding = 35) uniform texture2D gathered_radiance;
layout(set = 0, binding = 36) uniform texture2D traced_reflections;

// The light from the scene, and in alpha how much of the sky that hides.
layout(location = 0) out vec4 out_reflection;

vec4 mean_of_rays(ivec2 pixel, Geometry geometry) {
    vec3 V = -safe_normalize(eye_to_point(pixel, 1.0));
    float depth_step = depth_per_pixel(geometry.depth, geometry.mesh_normal, V);
    bool is_blurred = geometry.roughness > MIRROR_ROUGHNESS && geometry.roughness < UNTRACED_ROUGHNESS;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    [[dont_unroll]] for (int i = 0; i < 9; i++) {
        // The offsets are 0, 1 and -1, so the pixel itself comes first.
        ivec2 neighbour = within_g_buffer(pixel + (ivec2(i, i / 3) + 1) % 3 - 1);
        vec4 traced = texelFetch(traced_reflections, neighbour, 0);
        bool is_same_surface = unlikeness(geometry_at(neighbour), geometry.depth, depth_step, geometry.mesh_normal) < 4.0;
        float weight = traced.a >= 0.0 && is_same_surface ? 1.0 : 0.0;
        sum += weight * traced;
        total += weight;
        if (!is_blurred) break;
    }
    return sum / max(total, 1.0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Geometry geometry = geometry_at(pixel);
    vec4 untraced = INDIRECT_LIGHT ? texelFetch(gathered_radiance, pixel, 0) : vec4(0.0);
    out_reflection = geometry.depth > 0.0 ? mix(untraced, mean_of_rays(pixel, geometry), traced_share(geometry.roughness)) : untraced;
}
