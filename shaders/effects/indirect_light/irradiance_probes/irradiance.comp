#version 450
// From a probe's rays to its irradiance. Irradiance changes so slowly with the normal that nine numbers describe it: the
// first three bands of spherical harmonics (Ramamoorthi and Hanrahan, 2001). They are to a sphere what a Fourier series
// is to a circle.

#define INDIRECT_SET 1
#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/irradiance_probes/grid.glsl"
#include "effects/indirect_light/irradiance_probes/update.glsl"

const uint HARMONICS = 9;

// For each probe and each subset of its direct rays, the nine coefficients of their light.
layout(set = 1, binding = 1, std430) buffer ProbeSubsets {
    vec4 subset_coefficients[];
};
layout(set = 1, binding = 2, rgba16f) uniform writeonly image2D new_irradiance;

float[HARMONICS] harmonics_at(vec3 d) {
    return float[](
        0.282095,
        0.488603 * d.y, 0.488603 * d.z, 0.488603 * d.x,
        1.092548 * d.x * d.y, 1.092548 * d.y * d.z, 0.315392 * (3.0 * d.z * d.z - 1.0), 1.092548 * d.x * d.z,
        0.546274 * (d.x * d.x - d.y * d.y));
}

// Averaging the light over a cosine lobe multiplies each band by one number.
const float COSINE_LOBE[HARMONICS] = float[](1.0, 2.0 / 3.0, 2.0 / 3.0, 2.0 / 3.0, 0.25, 0.25, 0.25, 0.25, 0.25);

vec4[HARMONICS] coefficients_of_rays(uint probe, uint first_ray, uint end_ray) {
    vec4 sum[HARMONICS];
    for (uint i = 0u; i < HARMONICS; i++) sum[i] = vec4(0.0);
    for (uint number = first_ray; number < end_ray; number++) {
        ProbeRay ray = probe_rays[place_of_ray(probe, number)];
        // One NaN would spread from probe to probe, and stay for ever.
        if (!is_finite(ray.light)) continue;
        float harmonics[HARMONICS] = harmonics_at(ray.direction);
        for (uint i = 0u; i < HARMONICS; i++) sum[i] += harmonics[i] * ray.light;
    }
    return sum;
}

uint place_of_coefficient(uint probe, uint subset, uint harmonic) {
    return (subset * HARMONICS + harmonic) * (PROBES_PER_ROW * PROBE_ROWS) + probe;
}

// A probe that is inside a wall or a teapot is dark, and must not darken what is outside. Hitting the back of a one-sided
// surface is strong evidence of that. The back of a double-sided surface may be a leaf, or the wall of a room. So it
// counts only if it is near, and only if nearly all the rays agree. These are in the order of the findings.
const float EVIDENCE_OF_INSIDE[] = float[](-1.0, -0.1, 3.0, 0.15, -1.0);

// Returns INSIDE, MAYBE_INSIDE, or 0 for a probe that is in the open.
float enclosure_of(uint probe, bool gets_light) {
    float evidence = 0.0, backs = 0.0;
    for (uint number = 0u; number < BOUNCE_RAY_COUNT; number++) {
        float finding = probe_rays[place_of_ray(probe, number)].finding;
        evidence += EVIDENCE_OF_INSIDE[int(finding)];
        backs += finding >= ONE_SIDED_BACK ? 1.0 : 0.0;
    }
    if (evidence > 0.0) return INSIDE;
    return !gets_light && backs > 0.3 * float(BOUNCE_RAY_COUNT) ? MAYBE_INSIDE : 0.0;
}

void main() {
    uint probe = gl_GlobalInvocationID.x;
    if (probe >= indirect.probe_count) {
        for (uint texel = 0u; texel < IRRADIANCE_SIDE * IRRADIANCE_SIDE; texel++) {
            imageStore(new_irradiance, texel_in_atlas(probe, texel, IRRADIANCE_SIDE), vec4(0.0));
        }
        return;
    }

    // The new subset replaces the light that the same rays found before. So a change fades in evenly, as the subsets
    // are renewed one by one.
    if (this_round.ray_count > BOUNCE_RAY_COUNT) {
        vec4 direct[HARMONICS] = coefficients_of_rays(probe, BOUNCE_RAY_COUNT, this_round.ray_count);
        for (uint i = 0u; i < HARMONICS; i++) subset_coefficients[place_of_coefficient(probe, this_round.subset, i)] = direct[i];
    }

    vec4 light[HARMONICS] = coefficients_of_rays(probe, 0u, BOUNCE_RAY_COUNT);
    bool gets_light = false;
    for (uint subset = 0u; subset < this_round.filled_subsets; subset++) {
        gets_light = gets_light || subset_coefficients[place_of_coefficient(probe, subset, 0u)] != vec4(0.0);
        for (uint i = 0u; i < HARMONICS; i++) {
            light[i] += subset_coefficients[place_of_coefficient(probe, subset, i)] / float(this_round.filled_subsets);
        }
    }

    float enclosure = enclosure_of(probe, gets_light);
    for (uint texel = 0u; texel < IRRADIANCE_SIDE * IRRADIANCE_SIDE; texel++) {
        float harmonics[HARMONICS] = harmonics_at(direction_of_texel(texel, IRRADIANCE_SIDE));
        vec4 irradiance = vec4(0.0);
        for (uint i = 0u; i < HARMONICS; i++) irradiance += COSINE_LOBE[i] * harmonics[i] * light[i];
        vec4 stored = vec4(storable(irradiance.rgb * indirect.exposure), enclosure < 0.0 ? enclosure : max(irradiance.a, 0.0));
        imageStore(new_irradiance, texel_in_atlas(probe, texel, IRRADIANCE_SIDE), stored);
    }
}
