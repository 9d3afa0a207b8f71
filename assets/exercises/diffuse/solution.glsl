float diffuse(vec3 position, vec3 normal, vec3 light_position) {
    vec3 N = normalize(normal);
    vec3 L = normalize(light_position - position);
    return max(dot(N, L), 0.0);
}
