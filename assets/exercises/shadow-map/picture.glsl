vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    float lambert = lambert_at(pixel, GIVEN_LIGHT);
    if (lambert > 0.0) lambert *= shadow(pixel.position, GIVEN_LIGHT_MATRIX, 0.006);
    return pixel.color * (0.2 + 0.9 * lambert);
}
