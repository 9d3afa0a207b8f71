vec3 fog(vec3 surface_light, vec3 fog_light, vec3 position, vec3 eye, float density) {
    float d = FROM_ORIGIN ? length(position) : distance(position, eye);
    if (SQUARED_DISTANCE) d *= d;
    if (NO_DISTANCE) d = 1.0;
    float optical_depth = DIVIDED ? d / density : density * d;
    if (SQUARED_EXPONENT) optical_depth *= optical_depth;
    if (NO_MINUS) optical_depth = -optical_depth;

    float transmittance = BASE_2 ? exp2(-optical_depth) : exp(-optical_depth);
    if (LINEAR) transmittance = max(1.0 - optical_depth, 0.0);
    if (SWAPPED) transmittance = 1.0 - transmittance;
    float added = ALL_ADDED ? 1.0 : 1.0 - transmittance;
    if (NOTHING_ADDED) added = 0.0;
    return (NOT_DIMMED ? 1.0 : transmittance) * surface_light + added * fog_light;
}
