float phong(vec3 position, vec3 normal, vec3 light_position, vec3 eye, float shininess) {
    vec3 N = normalize(normal);
    vec3 L = normalize(light_position - position);
    vec3 V = normalize(eye - position);
    vec3 R = reflect(-L, N);
    return pow(max(dot(V, R), 0.0), shininess);
}
