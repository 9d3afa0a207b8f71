float rim(vec3 normal, vec3 to_eye, float power) {
    float cosine = clamp(dot(normalize(normal), to_eye), 0.0, 1.0);
    return pow(1.0 - cosine, power);
}
