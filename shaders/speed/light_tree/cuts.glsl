// With many lights that have no range, each cluster of a second, coarser grid has a cut through the light tree: a
// list of near lights, and of distant groups that shine as one. src/render/speed/light_tree makes the cuts.

struct CutGrid {
    uvec3 count;
    float slice_scale;
    float slice_bias;
};

// The buffer begins with the places where each cluster's cut starts and ends. The cuts themselves follow.
layout(set = 0, binding = 3, std430) readonly buffer Cuts {
    CutGrid cut_grid;
    uint cut_words[];
};

// This is cut_words[index]. See speed/fast_lights/software_drivers.glsl.
uint cut_word(uint index);

// Where the cut for point P lies in cut_words.
List cut_at(vec3 P) {
    vec4 clip = frame.cluster_view_projection * vec4(P, 1.0);
    uint cluster = cluster_index(clip, cut_grid.count, cut_grid.slice_scale, cut_grid.slice_bias);
    return List(cut_word(2u * cluster), cut_word(2u * cluster + 1u));
}
