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

// How much a pixel of the G-buffer differs from a nearby surface. A result below 1 means that the pixel shows that same
// surface.
float unlikeness(Geometry pixel, float depth, float depth_step, vec3 mesh_normal) {
    return abs(pixel.depth - depth) / (2.0 * depth_step) + 8.0 * (1.0 - dot(pixel.mesh_normal, mesh_normal));
}

// Each pixel of a block of 3 x 3 takes different samples. So a blur over any 3 x 3 pixels holds all of them, and leaves
// no noise. This is called interleaved sampling. The nine points cover the unit square evenly.
vec2 interleaved_point(ivec2 pixel) {
    vec2 place = mod(vec2(pixel) + 0.5, 3.0) - 0.5;
    return (3.0 * place + place.yx + 0.5) / 9.0;
}

// A still view takes more samples. Each moves its points by this amount, which fills the square evenly (Roberts' R2
// sequence). The first sample does not move them.
vec2 shift_of_sample(uint sample_index) {
    return fract(float(sample_index) * vec2(0.754877666, 0.569840291));
}

float depth_step_at(ivec2 pixel, Geometry geometry) {
    return depth_per_pixel(geometry.depth, geometry.mesh_normal, safe_normalize(eye_to_point(pixel, 1.0)));
}

bool is_same_surface(Geometry neighbour, Geometry center, float depth_step) {
    return unlikeness(neighbour, center.depth, depth_step, center.mesh_normal) < 4.0;
}

// Where rays that leave a pixel's surface start. The G-buffer shows a simplified mesh, but rays meet the full mesh,
// which may lie a little above it.
vec3 just_above_pixel(ivec2 pixel, Geometry geometry) {
    float pixel_width = geometry.depth * indirect.pixel_width;
    return indirect.eye + eye_to_point(pixel, geometry.depth) + 0.7 * pixel_width * geometry.mesh_normal;
}
