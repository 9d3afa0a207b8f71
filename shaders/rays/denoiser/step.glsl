// What each step of the denoiser is given. The steps are prepare.comp, then wavelet.comp several times, and finish.comp.

#extension GL_EXT_samplerless_texture_functions : require
#include "resources/math.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// How much two pixels may differ and still be blended.
struct Tolerances {
    float light;         // in standard deviations of their noise
    float normal;        // the distance between their unit normals
    float spread;        // see `noise_between` in wavelet.comp
    float firefly_ratio; // a firefly is over this many times as bright as all its neighbours
};

layout(push_constant) uniform DenoiserStep {
    Tolerances tolerances;
    uint sample_count;
    int stride; // the distance between the wavelet's taps, in pixels
};

// samples.glsl has written these three.
layout(set = 0, binding = 0) uniform texture2D noisy_light;
layout(set = 0, binding = 1) uniform texture2D albedo_and_variance;
layout(set = 0, binding = 2) uniform texture2D normal_and_depth;
// Between two steps, a texel holds the light divided by the albedo, and in alpha the standard deviation of its noise.
layout(set = 0, binding = 3) uniform texture2D last_result;
layout(set = 0, binding = 4, rgba16f) uniform writeonly image2D next_result;

bool is_in_picture(ivec2 pixel) {
    return all(lessThan(uvec2(pixel), uvec2(textureSize(noisy_light, 0))));
}

// The added amount avoids a division by zero on a black surface.
vec3 albedo_at(ivec2 pixel) {
    return texelFetch(albedo_and_variance, pixel, 0).rgb + 0.02;
}

// A device may round towards zero when it stores a half float, and each step would then darken the picture a little.
// So the 13 bits that a half float lacks are rounded off here.
void store_result(ivec2 pixel, vec4 result) {
    uvec4 bits = floatBitsToUint(min(result, MAX_HALF_FLOAT));
    imageStore(next_result, pixel, uintBitsToFloat((bits + 0x1000u) & ~0x1fffu));
}
