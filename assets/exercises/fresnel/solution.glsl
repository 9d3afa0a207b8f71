vec3 fresnel(vec3 position, vec3 normal, vec3 eye, vec3 f0) {
    vec3 V = normalize(eye - position);
    float cosine = clamp(dot(normalize(normal), V), 0.0, 1.0);
    return f0 + (1.0 - f0) * pow(1.0 - cosine, 5.0);
}
