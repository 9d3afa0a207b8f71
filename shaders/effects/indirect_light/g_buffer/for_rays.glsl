// The beginning of each compute shader that traces rays from the pixels of the G-buffer.

#define INDIRECT_SET 1
#extension GL_EXT_samplerless_texture_functions : require

layout(local_size_x = 8, local_size_y = 8) in;

// The light that shadow rays are aimed at. The other techniques do not read it.
struct TargetLight {
    vec3 center;
    float radius; // 0 for a rectangle
    vec3 half_width;
    uint channel;
    vec3 half_height;
};

layout(push_constant) uniform PixelRays {
    TargetLight light;
    uint sample_index;
    uint first_row; // a heavy frame traces only some of the rows in one dispatch
} pass;

#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "rays/workgroup.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"
#include "effects/indirect_light/g_buffer/read.glsl"
#include "effects/indirect_light/irradiance_probes/grid.glsl"

// The mean of the samples so far.
layout(set = 1, binding = 3, rgba16f) uniform image2D traced_mean;

ivec2 pixel_of_invocation() {
    return ivec2(gl_WorkGroupID.xy * gl_WorkGroupSize.xy + place_in_workgroup() + uvec2(0u, pass.first_row));
}

// This pixel's point of the unit square, for this sample.
vec2 sample_point(ivec2 pixel) {
    return fract(interleaved_point(pixel) + shift_of_sample(pass.sample_index));
}

vec4 mean_with(ivec2 pixel, vec4 new_sample) {
    if (pass.sample_index == 0u) return new_sample;
    return mix(imageLoad(traced_mean, pixel), new_sample, 1.0 / float(pass.sample_index + 1u));
}
