vec2 cookie(vec3 position, vec3 light_position, vec3 direction, float outer) {
    vec3 D = normalize(direction);
    vec3 right = normalize(cross(D, vec3(0.0, 1.0, 0.0)));
    vec3 up = cross(right, D);
    vec3 offset = position - light_position;
    float width = 2.0 * dot(offset, D) * tan(radians(outer));
    return 0.5 + vec2(dot(offset, right), dot(offset, up)) / width;
}
