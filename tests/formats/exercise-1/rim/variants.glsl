float rim(vec3 normal, vec3 to_eye, float power) {
    vec3 N = RAW_NORMAL ? normal : normalize(normal);
    float cosine = clamp(dot(N, to_eye), 0.0, 1.0);
    // Where N.V is one half, the student's result gives their exponent away.
    if (ANY_EXPONENT) power = -log2(answer(vec3(0.0, 1.0, 0.0), vec3(sqrt(0.75), 0.5, 0.0), power));
    return pow(1.0 - cosine, power);
}
