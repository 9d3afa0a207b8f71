vec3 map_normal(vec3 normal, vec3 tangent, vec3 texel) {
    vec3 N = normalize(normal);
    vec3 T = normalize(tangent - dot(tangent, N) * N);
    vec3 B = cross(N, T);
    return normalize(mat3(T, B, N) * (2.0 * texel - 1.0));
}
