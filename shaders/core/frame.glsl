// The values that stay the same for a whole frame. They are in a uniform buffer, and each frame in flight has its own.

layout(set = 0, binding = 0) uniform Frame {
    mat4 view_projection;
    mat4 cluster_view_projection; // equals view_projection, unless this is one tile of a large picture
    vec3 eye;
    float exposure;
    vec3 ambient;
    uint global_lights;     // how many lights have no range; they come first in the buffer
    uvec3 cluster_count;
    float slice_scale;      // slice = log2(depth) x slice_scale + slice_bias
    float slice_bias;
    float lod_error;        // how far a level of detail may stray, per unit of distance
    uint cascade_count;
    float environment_intensity;
    vec3 scene_min;         // a box around all that can cast a shadow
    float environment_cos;  // the cosine of the environment's rotation
    vec3 scene_max;
    float environment_sin;
    vec3 above_ground_min;  // the same box, without the largest flat object
    uint light_count;       // how many are in the buffer, with the light tree's nodes last
    vec3 above_ground_max;
    uint rect_light_count;
    float pixel_size;       // how wide a pixel is at a distance of 1
} frame;
