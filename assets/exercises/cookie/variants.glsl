vec2 cookie(vec3 position, vec3 light_position, vec3 direction, float outer) {
    const vec3 Y = vec3(0.0, 1.0, 0.0);
    vec3 D = RAW_DIRECTION ? direction : normalize(direction);
    vec3 right = RAW_RIGHT ? cross(D, Y) : normalize(cross(D, Y));
    vec3 up = WORLD_UP ? Y : cross(right, D);
    if (MIRRORED || TURNED_AROUND) right = -right;
    if (UPSIDE_DOWN || TURNED_AROUND) up = -up;

    vec3 offset = LIGHT_AT_ORIGIN ? position : position - light_position;
    float depth = DISTANCE_AS_DEPTH ? length(offset) : dot(offset, D);
    if (NO_DEPTH) depth = 1.0;
    float angle = NOT_CONVERTED ? outer : radians(outer);
    float width = (HALF_WIDTH ? 1.0 : 2.0) * depth * (SINE ? sin(angle) : tan(angle));
    vec2 uv = (NOT_CENTERED ? 0.0 : 0.5) + vec2(dot(offset, right), dot(offset, up)) / width;
    return SWAPPED ? uv.yx : uv;
}
