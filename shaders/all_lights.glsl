// Which lights a point is given. The first few lights without a range are unrolled, each compiled for
// its own kind. The other lights without a range, and those of the point's cluster, go through a loop.

#extension GL_EXT_samplerless_texture_functions : require

#include "common.glsl"
#include "variant.glsl"
#include "frame.glsl"
#include "draw.glsl"
#include "lights.glsl"
#include "clusters.glsl"
#include "shadow.glsl"
#include "lighting.glsl"

// Traits are four bits: the kinds that may occur, and whether shadows may.
const uint CASTS = 8;

// Overwrites fields with what is already known of them, so that the driver can drop unused code.
Light knowing(uint traits, Light light) {
    uint kinds = traits & ~CASTS;
    if (kinds == POINT || kinds == SPOT || kinds == DIRECTIONAL) light.kind = kinds;
    if ((traits & CASTS) == 0u) light.first_shadow_map = -1;
    return light;
}

void add_unrolled_light(inout Terms sum, uint index, vec3 P, vec3 N, vec3 V, vec3 mesh_normal) {
    if (index >= UNROLLED_LIGHTS) return;
    Light light = knowing(UNROLLED_TRAITS >> (4u * index) & 15u, read_light(index, true));
    light.inverse_range = 0.0;
    add_light(sum, light, P, N, V, mesh_normal);
}

// `count` is how many lights were evaluated.
Terms all_lights(vec3 P, vec3 N, vec3 mesh_normal, bool may_be_off_screen, out uint count) {
    vec3 V = unit(frame.eye - P);
    Terms sum = Terms(vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
    count = UNROLLED_LIGHTS;

    // Written out, because some drivers will not unroll a loop even when asked to.
    add_unrolled_light(sum, 0u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 1u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 2u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 3u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 4u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 5u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 6u, P, N, V, mesh_normal);
    add_unrolled_light(sum, 7u, P, N, V, mesh_normal);

    if (LOOPED_TRAITS != 0u) {
        uvec2 list = cluster_list(P, may_be_off_screen);
        count = frame.everywhere_lights + list.y - list.x;
        for (uint i = UNROLLED_LIGHTS; i < count; i++) {
            uint index = i < frame.everywhere_lights ? i : cluster_words[list.x + i - frame.everywhere_lights];
            add_light(sum, knowing(LOOPED_TRAITS, read_light(index, false)), P, N, V, mesh_normal);
        }
    }
    return sum;
}
