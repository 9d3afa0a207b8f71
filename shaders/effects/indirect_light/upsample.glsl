// Finds a fragment's place in the images that the techniques have made from the G-buffer. Those may be smaller than
// the picture, and have one surface for each pixel, so at an edge the nearest pixel may show another surface. The fragment
// then takes the neighbour that is most like it. This is called nearest-depth upsampling.

struct Upsampling {
    ivec2 pixel;
    vec2 uv; // for a filtered read
};

Upsampling upsampling_for(vec3 P, vec3 mesh_normal, vec3 V) {
    vec4 clip = frame.view_projection * vec4(P, 1.0);
    vec2 exact_uv = 0.5 + 0.5 * clip.xy / clip.w;
    vec2 in_pixels = exact_uv * vec2(indirect.g_buffer_size);
    ivec2 nearest = ivec2(in_pixels);
    ivec2 to_next_nearest = 2 * ivec2(step(0.5, fract(in_pixels))) - 1;
    float depth_step = depth_per_pixel(clip.w, mesh_normal, V);

    ivec2 best = within_g_buffer(nearest);
    float least_unlikeness = 1e30;
    // Nearly always, the first of the four is the right one.
    [[dont_unroll]] for (int i = 0; i < 4; i++) {
        ivec2 pixel = within_g_buffer(nearest + to_next_nearest * ivec2(i & 1, i >> 1));
        float own_unlikeness = unlikeness(geometry_at(pixel), clip.w, depth_step, mesh_normal);
        if (own_unlikeness < least_unlikeness) {
            least_unlikeness = own_unlikeness;
            best = pixel;
        }
        if (own_unlikeness < 1.0) break;
    }
    // With MSAA, P is off the pixel's centre at each edge of a triangle. A filtered read there would show dotted lines.
    vec2 uv = (floor(exact_uv * indirect.picture_size) + 0.5) / indirect.picture_size;
    return Upsampling(best, best == nearest ? uv : (vec2(best) + 0.5) / vec2(indirect.g_buffer_size));
}

vec4 read_upsampled(texture2D image, Upsampling at) {
    return textureLod(sampler2D(image, linear_sampler), at.uv, 0.0);
}
