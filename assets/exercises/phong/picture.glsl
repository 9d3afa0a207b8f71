const vec3 LIGHT = vec3(2.5, 2.5, 3.0);

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    float lambert = lambert_at(pixel, LIGHT);
    vec3 color = pixel.color * (0.2 + 0.5 * lambert);
    // Where the surface faces away, the task allows two results. So the function is not called there.
    if (lambert > 0.0) color += 0.8 * phong(pixel.position, 1.2 * pixel.normal, LIGHT, pixel.eye, 20.0);
    return color;
}
