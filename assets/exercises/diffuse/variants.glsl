float diffuse(vec3 position, vec3 normal, vec3 light_position) {
    vec3 to_light = light_position - position;
    if (LIGHT_AS_DIRECTION) to_light = light_position;
    if (LIGHT_AT_ORIGIN) to_light = -position;
    if (POSITIONS_ADDED) to_light = light_position + position;
    if (POSITIONS_NORMALISED) to_light = normalize(light_position) - normalize(position);
    if (REVERSED) to_light = -to_light;
    vec3 N = RAW_NORMAL ? normal : normalize(normal);
    vec3 L = RAW_L ? to_light : normalize(to_light);

    float cosine = dot(N, L);
    if (LIGHT_WITH_REFLECTION) cosine = dot(L, reflect(-L, N));
    if (POSITION_AS_NORMAL) cosine = dot(normalize(position), L);
    float result = max(cosine, 0.0);
    if (NO_MAX) result = cosine;
    if (ABS) result = abs(cosine);
    if (MIN) result = min(cosine, 0.0);
    if (ANGLE) result = acos(min(result, 1.0));
    if (COSINE_OF_COSINE) result = max(cos(cosine), 0.0);
    if (INVERSE_SQUARE) result /= dot(to_light, to_light);
    if (AT_MOST_ONE) result = min(result, 1.0);

    // Each of these changes the inputs so that one kind of mistake cannot show. If that mends the answer, it has
    // that mistake.
    if (ANY_LENGTH || ANY_USE_OF_ORIGIN) {
        vec3 P = ANY_USE_OF_ORIGIN ? vec3(0.0) : position;
        vec3 offset = light_position - position;
        float mended = ANY_LENGTH ? answer(P, normalize(normal), P + normalize(offset)) : answer(P, normal, P + offset);
        if (abs(mended - result) < TOLERANCE) return answer(position, normal, light_position);
    }
    if (ANY_AMBIENT) {
        float ambient = answer(vec3(0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, -1.0, 0.0));
        if (ambient > 0.0) result += ambient;
    }
    return result;
}
