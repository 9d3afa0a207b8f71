const vec3 LIGHT = vec3(-1.5, 4.5, 0.5);

vec3 picture(Pixel pixel) {
    if (shows_ball(pixel, LIGHT, 0.15)) return vec3(1.0);
    if (!pixel.is_object) return BACKGROUND;
    float cone = spotlight(pixel.position, LIGHT, vec3(0.4, -1.2, -0.1), 18.0, 32.0);
    return pixel.color * (0.12 + cone * lambert_at(pixel, LIGHT));
}
