const vec3 K = vec3(1.0, 0.05, 0.03);
// The fourth light is not counted.
const Light LIGHTS[4] = Light[4](
    Light(vec3(-2.4, 2.0, 1.2), vec3(1.3, 0.15, 0.1), K),
    Light(vec3(2.4, 2.0, 1.2), vec3(0.1, 1.2, 0.15), K),
    Light(vec3(0.0, 2.6, -2.2), vec3(0.15, 0.25, 1.4), K),
    Light(vec3(0.0, 3.0, 3.0), vec3(1.0), K));

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    return pixel.color * (0.06 + sum_lights(pixel.position, 1.3 * pixel.normal, LIGHTS, 3));
}
