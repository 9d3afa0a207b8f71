float sunlight(vec3 normal, float time, float day) {
    float angle = radians(360.0 * time / day);
    vec3 L = vec3(cos(angle), sin(angle), 0.0);
    if (L.y <= 0.0) return 0.0;
    return max(dot(normalize(normal), L), 0.0);
}
