float blinn_phong(vec3 position, vec3 normal, vec3 light_position, vec3 eye, float shininess) {
    vec3 N = normalize(normal);
    vec3 L = normalize(light_position - position);
    vec3 V = normalize(eye - position);
    vec3 H = normalize(L + V);
    return pow(max(dot(N, H), 0.0), shininess);
}
