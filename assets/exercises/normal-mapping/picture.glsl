const vec3 LIGHT = vec3(3.0, 3.0, 3.0);

// A normal map of round studs, made by a formula.
vec3 studs(vec2 uv) {
    vec2 from_center = 2.0 * fract(uv) - 1.0;
    vec2 slope = length(from_center) < 0.75 ? from_center : vec2(0.0);
    return 0.5 + 0.5 * normalize(vec3(slope, 0.9));
}

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    vec3 n = pixel.normal;
    vec2 uv = vec2(atan(n.x, n.z), asin(clamp(n.y, -1.0, 1.0))) * (20.0 / radians(360.0));
    vec3 tangent = normalize(vec3(n.z, 0.0, -n.x)) + 0.3 * n;
    vec3 N = map_normal(1.3 * n, tangent, studs(uv));
    return pixel.color * (0.15 + 0.85 * max(dot(N, normalize(LIGHT - pixel.position)), 0.0));
}
