// The view frustum is cut into tiles across the screen and slices in depth. Each piece, a cluster, lists the
// lights with a range that can reach it. src/render/speed/clusters makes the lists.

// The buffer begins with the place where each cluster's list starts. A list ends where the next one starts. The lists
// themselves follow.
layout(set = 0, binding = 2, std430) readonly buffer Clusters {
    uint cluster_words[];
};

// This is cluster_words[index]. See speed/fast_lights/software_drivers.glsl.
uint cluster_word(uint index);

// A stretch of words, each of which is the index of a light.
struct List {
    uint start;
    uint end;
};

uint cluster_index(vec4 clip, uvec3 count, float slice_scale, float slice_bias) {
    float depth = max(clip.w, TINY);
    vec2 tile = (clip.xy / depth * 0.5 + 0.5) * vec2(count.xy);
    float slice = log2(depth) * slice_scale + slice_bias;
    uvec3 cell = uvec3(clamp(vec3(tile, slice), vec3(0.0), vec3(count - 1u)));
    return (cell.z * count.y + cell.y) * count.x + cell.x;
}

// Where the list for point P lies in cluster_words.
List cluster_list(vec3 P, bool may_be_off_screen) {
    uvec3 count = frame.cluster_count;
    vec4 clip = frame.cluster_view_projection * vec4(P, 1.0);
    uint cluster = cluster_index(clip, count, frame.slice_scale, frame.slice_bias);

    // After the clusters' lists comes one more, which holds every light.
    bool is_off_screen = any(greaterThan(abs(clip.xy), clip.ww)) || clip.z < 0.0 || clip.z > clip.w;
    if (may_be_off_screen && is_off_screen) cluster = count.x * count.y * count.z;
    return List(cluster_word(cluster), cluster_word(cluster + 1u));
}

// A point's lights are the global ones, and then those of its list.
uint light_index(List list, uint i) {
    return i < frame.global_lights ? i : cluster_word(list.start + i - frame.global_lights);
}
