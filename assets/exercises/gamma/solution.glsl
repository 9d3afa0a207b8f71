vec3 encode_srgb(vec3 light) {
    vec3 x = clamp(light, 0.0, 1.0);
    vec3 straight = 12.92 * x;
    vec3 curved = 1.055 * pow(x, vec3(1.0 / 2.4)) - 0.055;
    return mix(curved, straight, lessThanEqual(x, vec3(0.0031308)));
}
