// Occlusion culling, in two phases:
//   early.comp    keeps the instances that were not hidden in the last frame, and they are drawn;
//   depth*.comp and reduce.comp make a pyramid of the depth that those left;
//   late.comp     tests every instance against it, and keeps those that have come into sight.
// So the last frame only decides when an instance is drawn, and this frame's own depth decides whether it is drawn.
// A heavy scene's first frame starts with everything hidden, and repeats the last two steps out to a growing
// `cull.max_distance`.

// A texel of the pyramid holds the farthest depth of the 4 x 4 texels in the level below it.
const int PYRAMID_LEVELS = 3;

layout(set = 1, binding = 0, std140) uniform Occlusion {
    mat4 view_projection;
    ivec4 levels[PYRAMID_LEVELS]; // each level's width, height and first texel
    ivec2 picture_size;
    uint camera_view;
    float depth_step;             // the smallest step of a depth format that is not floating-point
} occlusion;

layout(set = 1, binding = 1, std430) buffer Pyramid { float pyramid[]; };
layout(set = 1, binding = 2, std430) buffer Hidden { uint hidden[]; }; // a mask for each run

int texel_index(ivec4 level, ivec2 texel) {
    return level.z + texel.y * level.x + texel.x;
}
