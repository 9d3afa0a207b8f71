vec3 picture(Pixel pixel) {
    // At time 0 most mistakes would not show, so the picture begins a second later.
    vec3 lamp = orbit(vec3(1.0, 1.6, 1.2), vec3(1.0, 0.0, -1.0), 60.0, pixel.time + 1.0);
    if (shows_ball(pixel, lamp, 0.15)) return vec3(1.0, 0.95, 0.8);
    if (!pixel.is_object) return BACKGROUND;
    float d = distance(lamp, pixel.position);
    return pixel.color * (0.1 + vec3(1.2, 1.1, 0.9) * lambert_at(pixel, lamp) / (1.0 + 0.05 * d * d));
}
