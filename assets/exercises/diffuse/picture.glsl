const vec3 LIGHT = vec3(2.5, 2.5, 2.0);

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    // A normal that is too long makes it plain to see when it is not normalised.
    return pixel.color * (0.2 + 0.8 * diffuse(pixel.position, 1.7 * pixel.normal, LIGHT));
}
