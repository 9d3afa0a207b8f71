// The cosine that is raised to a power.
float alignment(vec3 position, vec3 normal, vec3 light_position, vec3 eye, out float N_dot_L) {
    vec3 to_light = light_position - position;
    if (LIGHT_AS_DIRECTION) to_light = light_position;
    if (LIGHT_AT_ORIGIN) to_light = -position;
    if (POSITIONS_ADDED) to_light = light_position + position;
    if (POSITIONS_NORMALISED) to_light = normalize(light_position) - normalize(position);
    vec3 to_eye = eye - position;
    if (EYE_AS_DIRECTION) to_eye = eye;
    if (EYE_AT_ORIGIN) to_eye = -position;
    if (EYE_FROM_LIGHT) to_eye = eye - light_position;
    vec3 N = RAW_NORMAL ? normal : normalize(normal);
    vec3 L = RAW_L ? to_light : normalize(to_light);
    vec3 V = RAW_V ? to_eye : normalize(to_eye);
    if (REVERSED_N) N = -N;
    if (REVERSED_L) L = -L;
    if (REVERSED_V) V = -V;
    N_dot_L = dot(N, L);

    vec3 H = normalize(L + V);
    if (RAW_H) H = L + V;
    if (H_HALVED) H = 0.5 * (L + V);
    float cosine = dot(N, H);
    if (OTHER_MODEL) cosine = dot(V, reflect(-L, N));
    if (V_WITH_H) cosine = dot(V, H);
    if (R_WITH_H) cosine = dot(reflect(-L, N), H);
    if (R_WITH_L) cosine = dot(reflect(-L, N), L);
    if (N_WITH_L) cosine = dot(N, L);
    if (N_WITH_V) cosine = dot(N, V);
    if (L_WITH_V) cosine = dot(L, V);
    return cosine;
}

// If the answer is some power of the cosine, then its result for one known cosine gives the exponent away.
float exponent_of_answer(float shininess) {
    vec3 position = vec3(0.1, -1.0, 0.0), normal = vec3(0.0, 1.0, 0.0);
    // With a reversed vector, there is a highlight only if the light or the eye is below the surface.
    for (int i = 0; i < 4; i++) {
        vec3 light_position = vec3(0.3, i < 2 ? 2.0 : -4.0, 0.0);
        vec3 eye = vec3(0.0, i % 2 == 0 ? 2.0 : -4.0, 0.6);
        float N_dot_L;
        float cosine = alignment(position, normal, light_position, eye, N_dot_L);
        float result = answer(position, normal, light_position, eye, shininess);
        if (cosine > 0.5 && result > 0.0) return log(result) / log(cosine);
    }
    return shininess;
}

float blinn_phong(vec3 position, vec3 normal, vec3 light_position, vec3 eye, float shininess) {
    float N_dot_L;
    float cosine = alignment(position, normal, light_position, eye, N_dot_L);
    if (DARK_WHERE_UNLIT && N_dot_L <= 0.0) return 0.0;

    float base = max(cosine, 0.0);
    if (NO_MAX) base = cosine;
    if (ABS) base = abs(cosine);
    if (AT_MOST_ONE) base = min(base, 1.0);
    float exponent = ANY_EXPONENT ? exponent_of_answer(shininess) : shininess;
    float result = pow(base, exponent);
    if (NO_POWER) result = base;
    if (MULTIPLIED) result = base * shininess;
    if (POW_SWAPPED) result = pow(shininess, base);
    if (TIMES_LAMBERT) result *= max(N_dot_L, 0.0);
    if (INVERSE_SQUARE) result /= dot(light_position - position, light_position - position);

    // Each of these changes the inputs so that one kind of mistake cannot show. If that mends the answer, it has
    // that mistake.
    if (ANY_LENGTH || ANY_USE_OF_ORIGIN) {
        vec3 P = ANY_USE_OF_ORIGIN ? vec3(0.0) : position;
        vec3 n = normal, l = light_position - position, v = eye - position;
        float mended = ANY_LENGTH ? answer(P, normalize(n), P + normalize(l), P + normalize(v), shininess)
                                  : answer(P, n, P + l, P + v, shininess);
        if (abs(mended - result) < TOLERANCE) return answer(position, normal, light_position, eye, shininess);
    }
    return result;
}
