const vec3 SUN = normalize(vec3(0.5, 0.8, 0.3));

// A number from 0 to 1 that looks random, and differs from pixel to pixel.
float noise(vec2 place, float seed) {
    return fract(sin(dot(place, vec2(1271.3, 3117.7)) + seed) * 43758.5);
}

// The light that comes from a direction: a bright patch of sky, and dim ground.
vec3 sky(vec3 direction) {
    return mix(vec3(0.05, 0.07, 0.12), vec3(1.3, 1.2, 1.0), smoothstep(0.0, 0.9, dot(direction, SUN)));
}

// Each pixel is lit from one sampled direction, as in the first frame of a path tracer.
vec3 picture(Pixel pixel) {
    // A strip along the bottom shows the mapping itself, as a colour. u.y grows to the right, and u.x downwards.
    if (pixel.place.y > 0.8) return 0.5 + 0.5 * sample_hemisphere(vec2((pixel.place.y - 0.8) / 0.2, pixel.place.x));
    if (!pixel.is_object) return BACKGROUND;
    vec3 N = pixel.normal;
    vec3 T = normalize(cross(N, vec3(0.36, 0.48, -0.8)));
    vec3 sampled = sample_hemisphere(vec2(noise(pixel.place, 0.0), noise(pixel.place, 1.0)));
    return sqrt(pixel.color * sky(mat3(T, cross(N, T), N) * sampled));
}
