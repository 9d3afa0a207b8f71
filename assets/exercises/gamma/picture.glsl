const vec3 LIGHT = vec3(2.5, 2.5, 2.0);

vec3 picture(Pixel pixel) {
    // A strip along the bottom shows light that rises evenly from 0 to 1.
    if (pixel.place.y > 0.9) return encode_srgb(vec3(pixel.place.x));
    if (!pixel.is_object) return BACKGROUND;
    return encode_srgb(pixel.color * (0.01 + lambert_at(pixel, LIGHT)));
}
