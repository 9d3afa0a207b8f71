#version 450
// The denoiser's first step. It divides the light by the albedo, which is called demodulation. What is left has no
// texture in it, so it can be blurred. This step also estimates the noise, and removes fireflies.

#include "rays/denoiser/step.glsl"

// No pixel counts as noisier than this. White is 1.
const float MOST_NOISE = 2.0;

float brightness_at(ivec2 pixel) {
    return mean_of(texelFetch(noisy_light, pixel, 0).rgb) / mean_of(albedo_at(pixel));
}

// The variance of a pixel's mean falls with the number of samples. That is why the denoiser fades away as they are added.
float variance_of_mean(ivec2 pixel) {
    float albedo = mean_of(albedo_at(pixel));
    float of_samples = texelFetch(albedo_and_variance, pixel, 0).a / (albedo * albedo);
    return of_samples / max(float(sample_count) - 1.0, 1.0);
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_in_picture(pixel)) return;
    vec3 light = storable(texelFetch(noisy_light, pixel, 0).rgb / albedo_at(pixel));
    float brightness = brightness_at(pixel);

    // A variance from a few samples is noisy itself, so it is averaged over 3 x 3 pixels.
    float variance = 0.0, squared_differences = 0.0, count = 0.0, brightest_neighbour = 0.0;
    for (int i = 0; i < 9; i++) {
        ivec2 neighbour = pixel + ivec2(i % 3, i / 3) - 1;
        if (!is_in_picture(neighbour)) continue;
        float other = brightness_at(neighbour);
        variance += variance_of_mean(neighbour);
        squared_differences += (other - brightness) * (other - brightness);
        count += 1.0;
        if (neighbour != pixel) brightest_neighbour = max(brightest_neighbour, other);
    }
    // One sample has no variance, so the neighbours stand in for other samples.
    bool has_one_sample = sample_count == 1u;
    float deviation = sqrt((has_one_sample ? squared_differences : variance) / count);
    // The sun's glint on a mirror has so much noise that it would otherwise be spread over all that lies around it.
    deviation = min(deviation, MOST_NOISE / mean_of(albedo_at(pixel)));

    // A firefly is much brighter than its neighbours because of one lucky sample, so its own noise is as large as its
    // light. A true highlight has far less noise, and keeps most of its light.
    float own_deviation = has_one_sample ? brightness : sqrt(variance_of_mean(pixel));
    float limit = max(tolerances.firefly_ratio * brightest_neighbour, brightness - own_deviation);
    if (brightness > limit) light *= limit / brightness;

    store_result(pixel, vec4(light, deviation));
}
