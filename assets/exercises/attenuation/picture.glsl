const vec3 LIGHT = vec3(1.7, 2.2, 0.8);

vec3 picture(Pixel pixel) {
    if (shows_ball(pixel, LIGHT, 0.15)) return vec3(1.0);
    if (!pixel.is_object) return BACKGROUND;
    float share = attenuation(pixel.position, LIGHT, vec3(1.0, 0.1, 0.02));
    return pixel.color * (0.05 + share * (0.35 + 1.0 * lambert_at(pixel, LIGHT)));
}
