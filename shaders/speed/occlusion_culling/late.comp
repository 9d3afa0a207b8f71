#version 450
// This replaces speed/culling/classify.comp in the late phase. It finds the instances that are hidden now, and keeps the
// visible ones that the early phase has left out.

#include "speed/culling/cull.glsl"
#include "speed/culling/run.glsl"
#include "speed/occlusion_culling/occlusion.glsl"

// A finer level is tried only while the box is at most this many of its texels across.
const int MAX_TEXELS_ACROSS = 8;

// Depth is reversed, so what lies behind has a smaller depth.
bool is_behind(int level, ivec2 first_pixel, ivec2 last_pixel, float depth) {
    ivec2 first = first_pixel >> (2 * level + 2), last = last_pixel >> (2 * level + 2), texel = first;
    ivec4 place = occlusion.levels[level];
    while (texel.y <= last.y && depth < pyramid[texel_index(place, texel)]) {
        texel = texel.x < last.x ? ivec2(texel.x + 1, texel.y) : ivec2(first.x, texel.y + 1);
    }
    return texel.y > last.y;
}

bool is_hidden(vec3 center, vec3 half_size) {
    mat4 rows = transpose(occlusion.view_projection);
    vec4 clip = occlusion.view_projection * vec4(center, 1.0);
    float least_w = clip.w - dot(abs(rows[3].xyz), half_size);
    if (least_w <= 0.0) return false;

    // The centre on screen, and the farthest that any point of the box can be from it there.
    vec3 at = clip.xyz / clip.w;
    vec3 reach = vec3(
        dot(abs(rows[0].xyz - at.x * rows[3].xyz), half_size),
        dot(abs(rows[1].xyz - at.y * rows[3].xyz), half_size),
        dot(abs(rows[2].xyz - at.z * rows[3].xyz), half_size)) / least_w;
    // The margins cover the rasteriser's rounding.
    float nearest = (at.z + reach.z) * 1.001 + occlusion.depth_step;
    vec2 size = vec2(occlusion.picture_size);
    ivec2 first = ivec2(clamp((0.5 + 0.5 * (at.xy - reach.xy)) * size - 0.25, vec2(0.0), size - 1.0));
    ivec2 last = ivec2(clamp((0.5 + 0.5 * (at.xy + reach.xy)) * size + 0.25, vec2(0.0), size - 1.0));

    // For most boxes, a few texels of a coarse level are enough to decide.
    int across = max(last.x - first.x, last.y - first.y), level = PYRAMID_LEVELS - 1;
    while (level > 0 && across >> (2 * level) < 2) level--;
    while (!is_behind(level, first, last, nearest)) {
        if (level == 0 || across >> (2 * level) >= MAX_TEXELS_ACROSS) return false;
        level--;
    }
    return true;
}

void main() {
    uint turn = cull.first_run + invocation_index();
    if (turn >= cull.end_run) return;
    Run run = own_run(turn);
    uint now = 0, before = hidden[run.source >> SOURCE_SHIFT];
    for (uint rest = run.mask; rest != 0u; rest &= rest - 1u) {
        int i = findLSB(rest);
        vec3 center = run.first + i * run.group.step_x;
        if (distance(center, view.eye) > cull.max_distance || is_hidden(center, run.group.half_size)) now |= 1u << i;
    }
    hidden[run.source >> SOURCE_SHIFT] = now;
    store_verdicts(run, run.mask & before & ~now);
}
