// One invocation takes one sample of one pixel, and adds it to that pixel's mean.

// `place` is in pixels from the top left.
Ray camera_ray(vec2 place) {
    vec2 on_screen = 2.0 * place / vec2(pass.size) - 1.0;
    vec3 ahead = pass.forward + on_screen.x * pass.right + on_screen.y * pass.down;
    float reach = min((pass.far - pass.near) * length(ahead), FARTHEST);
    return Ray(pass.eye + pass.near * ahead, normalize(ahead), reach, CAMERA_RAY, 0u, 0u);
}

vec4 sample_pixel(uvec2 pixel, uint sample_index) {
    Sequence sequence = Sequence(sample_index, hash(pixel.x + hash(pixel.y)));
    // Each sample goes through another point of the pixel, which smooths edges and filters textures.
    Ray ray = camera_ray(vec2(pixel) + next_pair(sequence));
    vec4 light = follow_path(ray, sequence) * scene.exposure;
    // One NaN or infinity would stay in the mean for ever.
    return is_finite(light) ? light : vec4(0.0);
}

// A row of workgroups is a band. The bands are traced in a scattered order, so that any few bands take about as long as
// any other few. The CPU can then predict how long a submission will take.
uvec2 pixel_of_invocation() {
    uint band_count = (pass.size.y + gl_WorkGroupSize.y - 1u) / gl_WorkGroupSize.y;
    uint band = (pass.first_band + gl_WorkGroupID.y) * pass.band_stride % band_count;
    return uvec2(gl_WorkGroupID.x, band) * gl_WorkGroupSize.xy + place_in_workgroup();
}

// Some versions of lavapipe allow an invocation 65,535 turns of all its loops together, and silently end every loop after
// that. The path has then lost light, and the CPU must warn of it. One more short loop shows whether that has happened.
void check_loop_limit() {
#ifdef SOFTWARE_DRIVER
    // The compiler cannot know the number of turns, so it must keep the loop.
    uint turns = 3u + (pass.band_stride & 1u), bits = 1u;
    [[dont_unroll]] for (uint turn = 0u; turn < turns; turn++) bits *= 2u;
    if (bits != 1u << turns) is_cut_short = 1u;
#endif
}

void main() {
    // To record paths, the invocations of one workgroup take the first samples of one pixel.
    uvec2 pixel = RECORDS_PATHS ? pass.recorded_pixel : pixel_of_invocation();
    uint sample_index = RECORDS_PATHS ? pass.sample_index + gl_LocalInvocationIndex : pass.sample_index;
    if (any(greaterThanEqual(pixel, pass.size))) return;

    vec4 light = sample_pixel(pixel, sample_index);
    if (RECORDS_PATHS) return;
    check_loop_limit();
    if (COUNTS_RAYS) atomicAdd(ray_count, rays_of_path);

    if (!is_finite(vec4(guides.albedo + guides.normal, guides.depth))) guides = Guides(vec3(0.0), vec3(0.0), 0.0);
    vec4 mean = add_sample(ivec2(pixel), pass.earlier_samples, light, guides);
    imageStore(shown_light, ivec2(pixel), clamp(mean, 0.0, MAX_HALF_FLOAT));
}
