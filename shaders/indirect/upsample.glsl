// Reads the images that the three techniques have made from the G-buffer. They have one surface for each texel, which
// need not be this fragment's. So a texel counts only as far as its depth and normal are like the fragment's, which is
// joint bilateral upsampling.

layout(set = 0, binding = 33) uniform texture2D smooth_occlusion;
layout(set = 0, binding = 34) uniform texture2D gathered_irradiance;
layout(set = 0, binding = 35) uniform texture2D gathered_radiance;
layout(set = 0, binding = 36) uniform texture2D traced_reflections;

// With less weight than this in all, no texel nearby shows the fragment's surface.
const float LEAST_WEIGHT = 1e-3;

struct Fragment {
    vec2 in_g_buffer; // in pixels, from the centre of the first
    float depth;
    float depth_per_pixel;
    vec3 normal;
};

Fragment fragment_of(Surface surface, vec3 V) {
    vec4 clip = frame.view_projection * vec4(surface.position, 1.0);
    vec2 in_g_buffer = (0.5 + 0.5 * clip.xy / clip.w) * vec2(indirect.g_buffer_size) - 0.5;
    return Fragment(in_g_buffer, clip.w, depth_per_pixel(clip.w, surface.mesh_normal, V), surface.mesh_normal);
}

// From 0 to 1. `reach` is how many pixels away the farthest texel may be.
float likeness(Fragment fragment, ivec2 pixel, float reach) {
    Geometry other = geometry_at(pixel);
    float gap = abs(other.depth - fragment.depth) / (reach * fragment.depth_per_pixel);
    float alignment = max(dot(other.mesh_normal, fragment.normal), 0.0);
    alignment *= alignment;
    return clamp(2.0 - gap, 0.0, 1.0) * (alignment * alignment) * (alignment * alignment);
}

// It stays above 0, so that a texel of the right surface always wins over a nearer one of the wrong surface.
float bilinear_weight(vec2 offset) {
    vec2 weights = max(1.0 - abs(offset), 0.0);
    return weights.x * weights.y + 0.01;
}

struct Upsampled {
    vec4 irradiance; // with ambient occlusion in alpha
    vec4 radiance;
    float weight;
};

// The sums over the four nearest texels of the coarse images.
Upsampled upsample_coarse(Fragment fragment) {
    vec2 at = fragment.in_g_buffer / float(indirect.coarse_step);
    ivec2 first = ivec2(floor(at)), last = (indirect.g_buffer_size - 1) / indirect.coarse_step;
    Upsampled sum = Upsampled(vec4(0.0), vec4(0.0), 0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 texel = clamp(first + ivec2(i & 1, i >> 1), ivec2(0), last);
        float weight = bilinear_weight(vec2(texel) - at);
        weight *= likeness(fragment, texel * indirect.coarse_step, 1.5 * float(indirect.coarse_step));
        sum.irradiance += weight * (INDIRECT_LIGHT ? texelFetch(gathered_irradiance, texel, 0) : texelFetch(smooth_occlusion, texel, 0));
        if (INDIRECT_LIGHT && MICROFACET) sum.radiance += weight * texelFetch(gathered_radiance, texel, 0);
        sum.weight += weight;
    }
    return sum;
}

// The mean of the traced reflections around the fragment. Returns false if it has none.
// A mirror has a ray of its own. A rougher surface takes 4 x 4 pixels, which between them have sampled its whole lobe.
bool read_traced(Fragment fragment, float roughness, out vec4 mean) {
    bool is_mirror = roughness <= MIRROR_ROUGHNESS;
    int side = roughness >= UNTRACED_ROUGHNESS ? 0 : is_mirror ? 2 : 4;
    ivec2 first = is_mirror ? ivec2(floor(fragment.in_g_buffer)) : ivec2(round(fragment.in_g_buffer)) - 2;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int i = 0; i < side * side; i++) {
        ivec2 pixel = within_g_buffer(first + (is_mirror ? ivec2(i & 1, i >> 1) : ivec2(i & 3, i >> 2)));
        vec4 traced = texelFetch(traced_reflections, pixel, 0);
        float weight = is_mirror ? bilinear_weight(vec2(pixel) - fragment.in_g_buffer) : 1.0;
        weight *= traced.a < 0.0 ? 0.0 : likeness(fragment, pixel, float(side));
        sum += weight * traced;
        total += weight;
    }
    mean = sum / max(total, LEAST_WEIGHT);
    return total >= LEAST_WEIGHT;
}
