vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    float lambert = lambert_at(pixel, GIVEN_LIGHT);
    // The more a surface slopes away from the light, the more its depth changes within one texel.
    if (lambert > 0.0) lambert *= shadow(pixel.position, GIVEN_LIGHT_MATRIX, 0.004 / (lambert * lambert));
    return pixel.color * (0.2 + 0.9 * lambert);
}
