// The three images that a shader fills with its samples, and that the denoiser reads. Each holds the means so far.

layout(set = 1, binding = 0, rgba32f) uniform image2D mean_light;
// Alpha is the variance of the samples' brightness.
layout(set = 1, binding = 1, rgba32f) uniform image2D mean_albedo;
// The normal, and in alpha the depth.
layout(set = 1, binding = 2, rgba32f) uniform image2D mean_geometry;

// What a sample has seen, apart from light. These have hardly any noise, so they show the denoiser where the edges are.
struct Guides {
    vec3 albedo;
    vec3 normal;
    float depth;
};

// Returns the pixel's new mean.
vec4 add_sample(ivec2 pixel, uint earlier_samples, vec4 light, Guides guides) {
    vec4 old_light = vec4(0.0), old_albedo = vec4(0.0), old_geometry = vec4(0.0);
    if (earlier_samples > 0u) {
        old_light = imageLoad(mean_light, pixel);
        old_albedo = imageLoad(mean_albedo, pixel);
        old_geometry = imageLoad(mean_geometry, pixel);
    }
    float count = float(earlier_samples + 1u);
    vec4 mean = old_light + (light - old_light) / count;
    // Welford's method finds a variance without subtracting two large sums.
    float squared_deviation = min(mean_of(light.rgb - old_light.rgb) * mean_of(light.rgb - mean.rgb), 1e30);

    imageStore(mean_light, pixel, mean);
    imageStore(mean_albedo, pixel, old_albedo + (vec4(guides.albedo, squared_deviation) - old_albedo) / count);
    imageStore(mean_geometry, pixel, old_geometry + (vec4(guides.normal, guides.depth) - old_geometry) / count);
    return mean;
}
