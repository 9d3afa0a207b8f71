vec3 sample_hemisphere(vec2 u) {
    if (U_SWAPPED) u = u.yx;
    if (FROM_THE_RIM) u.x = 1.0 - u.x;
    float radius = sqrt(u.x);
    if (NO_ROOT) radius = u.x;
    if (UNIFORM) radius = sqrt(1.0 - (1.0 - u.x) * (1.0 - u.x));
    if (EVEN_IN_ANGLE) radius = sin(radians(90.0) * u.x);
    float angle = radians(360.0) * u.y;
    if (HALF_A_TURN) angle *= 0.5;
    if (NOT_CONVERTED) angle = 360.0 * u.y;
    float height = HEIGHT_WITHOUT_ROOT ? 1.0 - radius * radius : sqrt(1.0 - radius * radius);
    if (HEIGHT_FROM_U) height = sqrt(1.0 - u.x);
    vec3 result = vec3(radius * cos(angle), radius * sin(angle), height);
    if (SINE_AND_COSINE) result = result.yxz;
    return Y_IS_UP ? result.xzy : result;
}
