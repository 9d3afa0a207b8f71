vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    return 0.3 * pixel.color + rim(1.5 * pixel.normal, -pixel.ray, 2.0);
}
