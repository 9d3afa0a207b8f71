#version 450
// A level of the pyramid, from the one below.

#include "speed/occlusion_culling/occlusion.glsl"
#include "speed/occlusion_culling/pyramid.glsl"

float farthest_at(ivec2 texel) {
    return pyramid[texel_index(occlusion.levels[reduce.level - 1], texel)];
}

void main() {
    reduce_from(occlusion.levels[reduce.level - 1].xy);
}
