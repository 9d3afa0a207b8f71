// Reading the G-buffer.

layout(set = INDIRECT_SET, binding = 31) uniform utexture2D g_buffer;

ivec2 within_g_buffer(ivec2 pixel) {
    return clamp(pixel, ivec2(0), indirect.g_buffer_size - 1);
}

Geometry geometry_at(ivec2 pixel) {
    return unpack_geometry(texelFetch(g_buffer, pixel, 0));
}

// From the eye to the point that a pixel shows.
vec3 eye_to_point(ivec2 pixel, float depth) {
    vec2 center = vec2(pixel) + 0.5;
    return depth * (indirect.to_top_left + center.x * indirect.one_pixel_right + center.y * indirect.one_pixel_down);
}

// How much the depth of a flat surface may change from one pixel to the next. It changes most where the view grazes it.
float depth_per_pixel(float depth, vec3 N, vec3 V) {
    return depth * indirect.pixel_width / max(abs(dot(N, V)), 0.05);
}

// A number from 0 to 15 for each place in a block of 4 x 4: the Bayer matrix. Each pixel of a block takes other samples,
// so a blur over any 4 x 4 pixels holds all of them, and leaves no noise. This is called interleaved sampling.
uint place_in_pattern(ivec2 pixel) {
    uvec2 bits = uvec2(pixel.x ^ pixel.y, pixel.y);
    return (bits.x & 1u) << 3 | (bits.y & 1u) << 2 | (bits.x & 2u) | (bits.y & 2u) >> 1;
}

// Sixteen points that cover the unit square evenly.
vec2 interleaved_point(ivec2 pixel) {
    uint place = place_in_pattern(pixel);
    return (vec2(place, place * 7u % 16u) + 0.5) / 16.0;
}
