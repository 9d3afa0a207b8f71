// What one dispatch of the path tracer is given. It takes one sample for each pixel of some bands of the picture.

layout(local_size_x = 8, local_size_y = 8) in;

layout(push_constant) uniform TracePass {
    vec3 eye;
    uint sample_index;      // which point of the low-discrepancy sequence to take
    vec3 forward;
    uint earlier_samples;   // how many are in the mean already
    vec3 right;             // from the picture's centre to its edge, at distance 1
    uint max_bounces;
    vec3 down;
    uint sampling;          // see direct_light.glsl
    vec3 background;
    uint shows_environment; // in place of the background colour
    uvec2 size;
    uint first_band;
    uint band_stride;
    uvec2 recorded_pixel;   // see record.glsl
    float near;
    float far;
} pass;

// A copy of the mean light in half floats, which every device can filter. The bloom and tone-map passes read the copy.
layout(set = 1, binding = 3, rgba16f) uniform writeonly image2D shown_light;
