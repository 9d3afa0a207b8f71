const vec3 LIGHT = vec3(3.0, 5.0, 8.0);

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    // The four balls are rougher from the top left to the bottom right.
    float roughness = 0.4 + 0.1 * step(0.0, pixel.position.x) + 0.2 * step(pixel.position.y, 0.0);
    vec3 halfway = normalize(LIGHT - pixel.position) - pixel.ray;
    float D = ggx(1.2 * pixel.normal, halfway, roughness);
    vec3 light = 0.01 + lambert_at(pixel, LIGHT) * (0.1 * pixel.color + 0.15 * D);
    return sqrt(max(light / (1.0 + light), 0.0));
}
