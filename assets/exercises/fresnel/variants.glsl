vec3 fresnel(vec3 position, vec3 normal, vec3 eye, vec3 f0) {
    vec3 to_eye = EYE_AS_DIRECTION ? eye : eye - position;
    float cosine = dot(RAW_NORMAL ? normal : normalize(normal), RAW_V ? to_eye : normalize(to_eye));
    if (REVERSED) cosine = -cosine;
    if (ABS) cosine = abs(cosine);
    if (!NO_MAX) cosine = max(cosine, 0.0);
    if (AT_MOST_ONE) cosine = min(cosine, 1.0);
    float x = COSINE_AS_BASE ? cosine : 1.0 - cosine;
    float weight = AS_A_PRODUCT ? x * x * x * x * x : pow(x, 5.0);
    if (ANY_EXPONENT) {
        // With an f0 of 0 and a cosine of one half, the answer is one half to the power of its exponent.
        float at_half = answer(vec3(0.0), vec3(0.0, 1.0, 0.0), vec3(sqrt(0.75), 0.5, 0.0), vec3(0.0)).r;
        weight = pow(x, -log2(at_half));
    }
    return f0 + (NO_COMPLEMENT ? vec3(1.0) : 1.0 - f0) * weight;
}
