// The light at a point, blended from the eight probes around it. This is the heart of DDGI (Majercik and others, 2019):
// each probe knows how far the walls are, so one that lies behind a wall is left out, and its light does not leak.

// For each normal, the mean of the light that falls on it. Alpha is the share of that view which is open sky.
layout(set = INDIRECT_SET, binding = 37) uniform texture2D probe_irradiance;
// For each direction, the distance to the nearest surface, and its square.
layout(set = INDIRECT_SET, binding = 38) uniform texture2D probe_distances;

// The point is moved off its surface by these shares of a cell, or that very surface would hide it.
const float NORMAL_BIAS = 0.08, VIEW_BIAS = 0.08;
// Beyond the grid there is only flat ground. The probes give way to the open sky over this many cells.
const float CELLS_TO_FADE = 3.0;

// The environment's irradiance where nothing is in its way. The shader that includes this file defines it.
vec3 open_irradiance(vec3 N);

vec4 read_probe_irradiance(uint probe, vec2 octahedral) {
    return textureLod(sampler2D(probe_irradiance, linear_sampler), uv_in_atlas(probe, octahedral, IRRADIANCE_SIDE), 0.0);
}

// Whether the probe sees a point, as in a variance shadow map: from the mean and the variance of the distances in that
// direction, Chebyshev's inequality bounds the share of them that reach so far.
float probe_visibility(uint probe, vec3 from_probe, float distance) {
    vec2 uv = uv_in_atlas(probe, to_octahedral(from_probe), DISTANCE_SIDE);
    vec2 moments = textureLod(sampler2D(probe_distances, linear_sampler), uv, 0.0).xy;
    float variance = max(moments.y - moments.x * moments.x, 1e-4);
    float beyond = max(distance - moments.x, 0.0);
    float bound = variance / (variance + beyond * beyond);
    // The bound is generous, so it is cubed. It stays above 0, so that a point that no probe sees still gets some light.
    return max(bound * bound * bound, 1e-9);
}

struct ProbeLight {
    vec3 irradiance;
    // For a rough reflection: the light from the scene along R, and in alpha how much of the environment that hides.
    vec4 radiance;
};

// The probes are far too blurred for a mirror. Where R sees mostly sky, the prefiltered environment does better.
vec4 rough_reflection(vec4 along_R, float within_grid) {
    float hidden = within_grid * (1.0 - smoothstep(0.4, 0.9, along_R.a));
    return hidden * vec4(along_R.rgb / indirect.exposure, 1.0);
}

ProbeLight probe_light(vec3 P, vec3 mesh_normal, vec3 N, vec3 V, bool wants_radiance) {
    vec3 biased = P + indirect.cell_size * (NORMAL_BIAS * mesh_normal + VIEW_BIAS * V);
    vec3 unclamped = (biased - indirect.first_probe) / indirect.probe_spacing;
    vec3 in_grid = clamp(unclamped, vec3(0.0), indirect.probes_per_axis - 1.0);
    vec3 first_corner = min(floor(in_grid), indirect.probes_per_axis - 2.0);
    vec3 in_cell = in_grid - first_corner;
    vec3 cell_shape = indirect.probe_spacing / indirect.cell_size;
    vec2 N_on_map = to_octahedral(N), R_on_map = to_octahedral(reflect(-V, N));

    vec3 along_N = vec3(0.0);
    vec4 along_R = vec4(0.0);
    float total = 0.0;
    for (uint i = 0u; i < 8u; i++) {
        vec3 corner = vec3(i & 1u, i >> 1 & 1u, i >> 2);
        uint probe = probe_at(first_corner + corner);
        vec3 from_probe = (in_cell - corner) * cell_shape;
        float distance = max(length(from_probe), 1e-6);

        vec3 nearness = max(1.0 - abs(in_cell - corner), 1e-3);
        // A probe behind the surface sees other things than the surface does.
        float in_front = 0.5 - 0.5 * dot(from_probe, mesh_normal) / distance;
        float weight = nearness.x * nearness.y * nearness.z * (in_front * in_front + 0.02);
        weight *= probe_visibility(probe, from_probe, distance);

        along_N += weight * read_probe_irradiance(probe, N_on_map).rgb;
        if (wants_radiance) along_R += weight * read_probe_irradiance(probe, R_on_map);
        total += weight;
    }

    float within_grid = 1.0 - smoothstep(0.0, CELLS_TO_FADE, distance(unclamped, in_grid));
    vec3 irradiance = mix(open_irradiance(N), along_N / (total * indirect.exposure), within_grid);
    return ProbeLight(irradiance, rough_reflection(along_R / total, within_grid));
}
