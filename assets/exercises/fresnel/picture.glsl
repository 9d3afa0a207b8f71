vec3 sky(vec3 direction) {
    return mix(vec3(1.0, 0.85, 0.65), vec3(0.3, 0.5, 0.9), sqrt(abs(direction.y)));
}

vec3 picture(Pixel pixel) {
    vec3 light = sky(pixel.ray);
    if (pixel.is_object) {
        // The material's colour serves as f0.
        vec3 F = fresnel(pixel.position, 1.2 * pixel.normal, pixel.eye, pixel.color);
        light = F * sky(reflect(pixel.ray, pixel.normal));
    }
    return sqrt(max(light, 0.0));
}
