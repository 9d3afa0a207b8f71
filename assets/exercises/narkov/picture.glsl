const float DAY = 5.0;
const vec3 SUN = vec3(1.0, 0.55, 0.35);

vec3 picture(Pixel pixel) {
    // The picture begins in the morning.
    float time = pixel.time + 0.1 * DAY;
    float height = sin(radians(360.0 * time / DAY));
    if (!pixel.is_object) return BACKGROUND + 0.5 * SUN * max(height, 0.0);
    return pixel.color * (0.12 + SUN * sunlight(1.3 * pixel.normal, time, DAY));
}
