// What the techniques for indirect light share: which of them are on, the camera, and where the probes stand.

layout(constant_id = 100) const bool INDIRECT_LIGHT = false;
layout(constant_id = 101) const bool AMBIENT_OCCLUSION = false;
layout(constant_id = 102) const bool REFLECTIONS = false;
layout(constant_id = 104) const bool TRACED_SHADOWS = false;
layout(constant_id = 105) const bool ALL_SOFT_SHADOWS_TRACED = false; // apart from those of directional lights

// A graphics shader finds these bindings in the frame's set. A compute shader has the traced scene there, so it defines
// INDIRECT_SET as 1.
#ifndef INDIRECT_SET
#define INDIRECT_SET 0
#endif

layout(set = INDIRECT_SET, binding = 30) uniform Indirect {
    vec3 eye;
    float exposure;         // the images hold light times this, which keeps it within the range of half floats
    vec3 to_top_left;       // from the eye to that corner of the G-buffer, at a depth of 1
    float pixel_width;      // of one of its pixels, at a depth of 1
    vec3 one_pixel_right;
    float final_gather_share; // how far the final gather has taken the place of the probes
    vec3 one_pixel_down;
    float occlusion_radius;
    vec3 first_probe;
    float cell_size;        // the largest of the three spacings
    vec3 probe_spacing;
    uint probe_count;
    vec3 probes_per_axis;
    float reflection_samples; // how many rays each pixel's reflection is the mean of
    vec3 ambient;           // the scene's ambient light
    ivec2 g_buffer_size;
    vec2 picture_size;
} indirect;
