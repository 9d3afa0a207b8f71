const vec3 LIGHT = vec3(3.0, 12.0, 9.0);
const vec3 FOG_LIGHT = vec3(0.7, 0.74, 0.8);

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return fog(BACKGROUND, FOG_LIGHT, pixel.eye + 100.0 * pixel.ray, pixel.eye, 0.09);
    vec3 lit = pixel.color * (0.15 + 0.85 * lambert_at(pixel, LIGHT));
    return fog(lit, FOG_LIGHT, pixel.position, pixel.eye, 0.09);
}
