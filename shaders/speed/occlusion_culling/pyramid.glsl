// Writes one texel of one level of the pyramid. The shader that includes this says how to read the level below.

layout(local_size_x = 8, local_size_y = 8) in;

layout(push_constant) uniform Reduce {
    int level;
    int samples;
} reduce;

float farthest_at(ivec2 texel);

void reduce_from(ivec2 size_below) {
    ivec4 level = occlusion.levels[reduce.level];
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel, level.xy))) return;
    float farthest = 1.0;
    for (int i = 0; i < 16; i++) {
        farthest = min(farthest, farthest_at(min(4 * texel + ivec2(i & 3, i >> 2), size_below - 1)));
    }
    pyramid[texel_index(level, texel)] = farthest;
}
