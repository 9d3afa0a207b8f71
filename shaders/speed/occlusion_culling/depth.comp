#version 450
// The pyramid's first level, from the depth buffer.

#include "speed/occlusion_culling/occlusion.glsl"
#include "speed/occlusion_culling/pyramid.glsl"

layout(set = 1, binding = 3) uniform sampler2D depth;

float farthest_at(ivec2 pixel) {
    return texelFetch(depth, pixel, 0).r;
}

void main() {
    reduce_from(occlusion.picture_size);
}
