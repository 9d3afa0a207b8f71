#version 450
// Fills the fog's volume. Each invocation walks along one ray from the eye, and adds up the light that the fog scatters
// towards the eye:
//
//     the integral of density x albedo x phase x the light that arrives x the transmittance to the eye
//
// Nothing is random, and nothing is kept from an earlier frame. So there is no noise, and no trail behind a light.

#extension GL_EXT_samplerless_texture_functions : require
#extension GL_EXT_control_flow_attributes : require

layout(local_size_x = 8, local_size_y = 8) in;

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/surface.glsl"
#include "core/frame.glsl"
#include "core/light.glsl"
#include "core/microfacet.glsl"
#include "resources/brdf_tables.glsl"
#include "effects/fog/medium.glsl"
#include "effects/fog/dimming.glsl"
#include "effects/fog/beam.glsl"
#include "effects/fog/slices.glsl"
#include "effects/fog/view.glsl"
#include "effects/cookies/cookie.glsl"
#include "effects/environment/lighting.glsl"
#include "effects/rect_lights/rect_light.glsl"
#include "effects/shadows/maps.glsl"
#include "effects/fog/lights.glsl"

// The lit pass's own way to find the lights that reach a point. It calls the `add_light` of the file above.
#include "speed/clusters/clusters.glsl"
#include "speed/light_tree/cuts.glsl"
#include "speed/fast_lights/software_drivers.glsl"
#include "speed/fast_lights/flags.glsl"
#include "speed/fast_lights/unrolled.glsl"
#include "speed/fast_lights/sum.glsl"

layout(set = 0, binding = 19, rgba16f) uniform writeonly image2DArray fog_volume;

// With irradiance probes, a room is not open to the environment, and there is no ambient term.
layout(constant_id = 100) const bool INDIRECT_LIGHT = false;

// The light that the lights give to `walk.piece`.
vec3 direct_light() {
    Surface middle;
    middle.position = point_at(0.5 * (walk.piece.x + walk.piece.y));
    Terms sum = NO_LIGHT;
    if (PLAIN_LOOP) {
        for (uint i = 0u; i < frame.light_count; i++) add_light(sum, lights[i], middle, -walk.direction);
    } else {
        sum = fast_sum_lights(middle, false);
    }
    if (RECT_LIGHTS) {
        for (uint i = 0u; i < frame.rect_light_count; i++) sum.diffuse += light_from_rect(rect_lights[i]);
    }
    return sum.diffuse;
}

// A cluster lists only the lights that reach it, so a piece of the ray must not leave its cluster.
float end_of_cluster(float distance) {
    float depth_per_distance = dot(walk.direction, view.forward);
    float next = floor(log2(max(distance * depth_per_distance, TINY)) * frame.slice_scale + frame.slice_bias + 0.01) + 1.0;
    next = max(next, 1.0);
    if (frame.slice_scale <= 0.0 || next >= float(frame.cluster_count.z)) return ENDLESS;
    return exp2((next - frame.slice_bias) / frame.slice_scale) / depth_per_distance;
}

vec3 direct_light_between(float start, float end) {
    if (LISTED_LIGHT_FLAGS == 0u) {
        walk.piece = vec2(start, end);
        return direct_light();
    }
    vec3 sum = vec3(0.0);
    walk.piece.y = start;
    for (uint i = 0u; i < frame.cluster_count.z && walk.piece.y < end; i++) {
        walk.piece = vec2(walk.piece.y, min(end_of_cluster(walk.piece.y), end));
        sum += direct_light();
    }
    return sum;
}

// The environment's light from each corner direction, weighted by the phase function.
vec3 from_corners[8];

void read_corners() {
    [[unroll]] for (int corner = 0; corner < 8; corner++) {
        // The irradiance map is blurred, and has only 2/3 of the environment's own slope. The factor makes up for that.
        float weight = (1.0 + 4.5 * fog.anisotropy * dot(corner_direction(corner), walk.direction)) / 8.0;
        from_corners[corner] = weight * read_environment(irradiance_map, corner_direction(corner), 0.0);
    }
}

// As on a surface, nothing blocks this light.
vec3 ambient_light_between(float start, float end) {
    vec3 sky = vec3(0.0);
    if (ENVIRONMENT) {
        vec3 P = point_at(0.5 * (start + end));
        [[unroll]] for (int corner = 0; corner < 8; corner++) {
            sky += from_corners[corner] * fog_transmittance(P, corner_direction(corner), ENDLESS);
        }
    }
    return (frame.ambient + max(sky, 0.0)) * (transmittance_to_eye(start) - transmittance_to_eye(end));
}

// The part of the ray that any light can reach. Among many lights it is seldom short, and is not worth looking for.
vec2 lit_span() {
    const uint FEW_LIGHTS = 16;
    if (RECT_LIGHTS || frame.light_count > FEW_LIGHTS) return walk.span;
    vec2 lit = walk.span.yx;
    for (uint i = 0u; i < frame.light_count; i++) {
        vec2 beam = beam_of(lights[i]);
        if (beam.y > beam.x) lit = vec2(min(lit.x, beam.x), max(lit.y, beam.y));
    }
    return lit;
}

// Adds the light of the slices from `first` up to `end` to `sum`, and stores the sum after each.
void fill_slices(inout vec3 sum, ivec2 column, Slicing slicing, int first, int end, bool is_lit) {
    float near = distance_after(slicing, float(first));
    for (int slice = first; slice < end; slice++) {
        float far = distance_after(slicing, float(slice + 1));
        if (is_lit) sum += fog.density * direct_light_between(near, far);
        if (!INDIRECT_LIGHT) sum += ambient_light_between(near, far);
        imageStore(fog_volume, ivec3(column, slice), vec4(storable(sum * fog.albedo * frame.exposure), 0.0));
        near = far;
    }
}

void main() {
    ivec2 size = imageSize(fog_volume).xy;
    ivec2 column = ivec2(gl_GlobalInvocationID.xy + uvec2(0u, view.first_row));
    if (column.x >= size.x || column.y >= view.end_row) return;

    vec3 ray = ray_through(2.0 * (vec2(column) + 0.5) / vec2(size) - 1.0);
    Slicing slicing = slicing_along(normalize(ray));
    walk = Walk(normalize(ray), slicing.span, vec2(0.0), 2.0 * length(view.down) / float(size.y));
    if (ENVIRONMENT && !INDIRECT_LIGHT) read_corners();

    vec2 lit = lit_span();
    int first_lit = int(clamp(slices_before(slicing, lit.x), 0.0, float(FOG_SLICES)));
    int end_lit = max(int(ceil(clamp(slices_before(slicing, lit.y), 0.0, float(FOG_SLICES)))), first_lit);
    vec3 sum = vec3(0.0);
    fill_slices(sum, column, slicing, 0, first_lit, false);
    fill_slices(sum, column, slicing, first_lit, end_lit, true);
    fill_slices(sum, column, slicing, end_lit, FOG_SLICES, false);
}
