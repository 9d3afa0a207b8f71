#version 450
// The pyramid's first level, from every sample of the depth buffer.

#include "speed/occlusion_culling/occlusion.glsl"
#include "speed/occlusion_culling/pyramid.glsl"

layout(set = 1, binding = 3) uniform sampler2DMS depth;

float farthest_at(ivec2 pixel) {
    float farthest = 1.0;
    for (int i = 0; i < reduce.samples; i++) farthest = min(farthest, texelFetch(depth, pixel, i).r);
    return farthest;
}

void main() {
    reduce_from(occlusion.picture_size);
}
