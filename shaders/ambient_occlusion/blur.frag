#version 450
// Each texel of a block of 4 x 4 has searched in other directions. Their mean has all the directions, and so no noise.
// The blur is bilateral: it leaves out texels at another depth, so a shadow does not spread over an outline.

#extension GL_EXT_samplerless_texture_functions : require

layout(set = 0, binding = 32) uniform texture2D noisy_occlusion;

// The share of the light that arrives is in alpha, where irradiance_probes/gather.frag also puts it.
layout(location = 0) out vec4 out_occlusion;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(noisy_occlusion, 0) - 1;
    vec4 center = texelFetch(noisy_occlusion, texel, 0);
    // The second term covers the rounding of a half float.
    float tolerance = 4.0 * center.z + 0.002 * center.y + 1e-6;

    vec2 sum = vec2(0.0);
    for (int y = -2; y < 2; y++) {
        for (int x = -2; x < 2; x++) {
            vec4 other = texelFetch(noisy_occlusion, clamp(texel + ivec2(x, y), ivec2(0), last), 0);
            float weight = clamp(2.0 - abs(other.y - center.y) / tolerance, 0.0, 1.0);
            sum += weight * vec2(other.x, 1.0);
        }
    }
    out_occlusion = vec4(0.0, 0.0, 0.0, sum.x / sum.y);
}
