const vec3 LIGHT = vec3(-1.5, 4.0, 4.0);
const vec3 DIRECTION = vec3(0.3, -0.55, -1.3);

// Four panes: red and yellow above, and blue and green below.
vec3 slide(vec2 uv) {
    vec2 from_middle = abs(uv - 0.5);
    if (max(from_middle.x, from_middle.y) > 0.5 || min(from_middle.x, from_middle.y) < 0.02) return vec3(0.0);
    if (uv.y > 0.5) return uv.x < 0.5 ? vec3(1.0, 0.2, 0.15) : vec3(1.0, 0.9, 0.2);
    return uv.x < 0.5 ? vec3(0.2, 0.4, 1.0) : vec3(0.2, 0.9, 0.3);
}

vec3 picture(Pixel pixel) {
    if (shows_ball(pixel, LIGHT, 0.12)) return vec3(1.0);
    if (!pixel.is_object) return BACKGROUND;
    // The function is asked only about points that are well in front of the light.
    bool is_ahead = dot(normalize(pixel.position - LIGHT), normalize(DIRECTION)) > 0.5;
    vec3 light = is_ahead ? slide(cookie(pixel.position, LIGHT, DIRECTION, 18.0)) : vec3(0.0);
    return pixel.color * (0.1 + lambert_at(pixel, LIGHT) * (0.1 + light));
}
