#version 450
// Makes the pyramid's first level, whose size does not depend on the picture's size. So the bloom looks the same at any
// resolution.
// Each texel is the mean of the pixels under it, weighted by how much of each it covers.

#include "effects/bloom/bloom.glsl"

void main() {
    ivec2 size = textureSize(source, 0);
    vec2 pixels_per_texel = vec2(size) / bloom_step.target_size;
    vec2 low = floor(gl_FragCoord.xy) * pixels_per_texel;
    vec2 high = low + pixels_per_texel;

    vec3 sum = vec3(0.0);
    for (float y = floor(low.y); y < high.y; y++) {
        for (float x = floor(low.x); x < high.x; x++) {
            vec2 covered = min(high, vec2(x, y) + 1.0) - max(low, vec2(x, y));
            sum += covered.x * covered.y * texelFetch(source, min(ivec2(x, y), size - 1), 0).rgb;
        }
    }
    out_color = vec4(sum / (pixels_per_texel.x * pixels_per_texel.y), 1.0);
}
