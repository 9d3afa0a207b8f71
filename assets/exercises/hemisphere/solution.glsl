const float PI = 3.14159265;

vec3 sample_hemisphere(vec2 u) {
    float radius = sqrt(u.x);
    float angle = 2.0 * PI * u.y;
    return vec3(radius * cos(angle), radius * sin(angle), sqrt(1.0 - u.x));
}
