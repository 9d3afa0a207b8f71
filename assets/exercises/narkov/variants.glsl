float sunlight(vec3 normal, float time, float day) {
    float angle = radians(360.0 * time / day);
    if (NOT_CONVERTED) angle = 360.0 * time / day;
    if (HALF_A_TURN) angle *= 0.5;
    vec3 L = vec3(cos(angle), sin(angle), 0.0);
    if (SINE_AND_COSINE) L = L.yxz;
    bool is_night = ONLY_FIRST_DAY ? time > 0.5 * day : L.y <= 0.0;
    if (is_night && !NO_NIGHT) return 0.0;
    float cosine = dot(RAW_NORMAL ? normal : normalize(normal), REVERSED ? -L : L);
    return NO_MAX ? cosine : max(cosine, 0.0);
}
