vec3 orbit(vec3 start, vec3 center, float speed, float time) {
    float angle = radians(speed * time);
    vec3 offset = start - center;
    float x = offset.x * cos(angle) + offset.z * sin(angle);
    float z = -offset.x * sin(angle) + offset.z * cos(angle);
    return center + vec3(x, offset.y, z);
}
