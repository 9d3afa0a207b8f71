float formula(vec3 k, float d) {
    return 1.0 / (k.x + k.y * d + k.z * d * d);
}

float attenuation(vec3 position, vec3 light_position, vec3 k) {
    vec3 to_light = light_position - position;
    float d = length(to_light);
    if (SQUARED_DISTANCE) d = dot(to_light, to_light);
    if (DISTANCE_OF_ONE) d = 1.0;
    if (FROM_ORIGIN_TO_LIGHT) d = length(light_position);
    if (FROM_ORIGIN_TO_POINT) d = length(position);
    if (POSITIONS_ADDED) d = length(light_position + position);
    if (LENGTH_METHOD) d = 3.0;
    vec3 given_k = k;
    if (X_AND_Z) k = k.zyx;
    if (Y_AND_Z) k = k.xzy;
    if (X_AND_Y) k = k.yxz;

    // With these coefficients the formula is 1 / (1 + d), which gives away the d that the answer uses.
    float used_d = d;
    if (ANY_DISTANCE || ANY_FALLOFF) used_d = 1.0 / answer(position, light_position, vec3(1.0, 1.0, 0.0)) - 1.0;
    if (ANY_DISTANCE && abs(used_d) > 1e-6) d = used_d;

    float result = formula(k, d);
    if (NO_RECIPROCAL) result = k.x + k.y * d + k.z * d * d;
    if (NO_BRACKETS) result = 1.0 / k.x + k.y * d + k.z * d * d;
    if (NO_SQUARE) result = 1.0 / (k.x + k.y * d + k.z * d);
    if (NO_CONSTANT) result = 1.0 / (k.y * d + k.z * d * d);
    if (NO_LINEAR) result = 1.0 / (k.x + k.z * d * d);
    if (NO_QUADRATIC) result = 1.0 / (k.x + k.y * d);
    if (AT_MOST_ONE) result = min(result, 1.0);

    if (ANY_FALLOFF) {
        // The answer depends on the true distance alone, and yet it is not the formula with any d.
        float elsewhere = answer(vec3(0.0), vec3(0.0, 0.0, length(to_light)), given_k);
        bool is_the_formula = abs(used_d) > 1e-6 && abs(elsewhere - formula(given_k, used_d)) < 1e-7;
        if (!is_the_formula) result = elsewhere;
    }
    return result;
}
