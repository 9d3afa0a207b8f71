vec3 orbit(vec3 start, vec3 center, float speed, float time) {
    float angle = NOT_CONVERTED ? speed * time : radians(speed * time);
    if (WRONG_WAY) angle = degrees(speed * time);
    if (REVERSED) angle = -angle;
    vec3 pivot = AROUND_ORIGIN ? vec3(0.0) : center;
    vec3 offset = START_AS_OFFSET ? start : start - pivot;
    float x = offset.x * cos(angle) + offset.z * sin(angle);
    float z = -(OVERWRITTEN ? x : offset.x) * sin(angle) + offset.z * cos(angle);
    if (NO_MINUS) z = offset.x * sin(angle) + offset.z * cos(angle);
    vec3 result = vec3(x, HEIGHT_LOST ? 0.0 : offset.y, z);
    return NOT_MOVED_BACK ? result : pivot + result;
}
