// How a cube map's faces are laid out. They are +X, -X, +Y, -Y, +Z and -Z, and each spans 0 to 1.

// The direction from the cube's centre to a point of a face.
vec3 cube_direction(uint face, vec2 at) {
    vec2 p = 2.0 * at - 1.0;
    float side = face % 2u == 0u ? 1.0 : -1.0;
    if (face < 2u) return vec3(side, -p.y, -side * p.x);
    if (face < 4u) return vec3(p.x, side, side * p.y);
    return vec3(side * p.x, -p.y, side);
}

struct CubePoint {
    uint face;
    vec2 at;
};

// The inverse of `cube_direction`. A direction's longest coordinate chooses the face.
CubePoint cube_point(vec3 direction) {
    vec3 size = abs(direction);
    float longest = max(size.x, max(size.y, size.z));
    vec3 p = direction / longest;
    if (size.x == longest) return CubePoint(p.x > 0.0 ? 0u : 1u, 0.5 + 0.5 * vec2(-p.x * p.z, -p.y));
    if (size.y == longest) return CubePoint(p.y > 0.0 ? 2u : 3u, 0.5 + 0.5 * vec2(p.x, p.y * p.z));
    return CubePoint(p.z > 0.0 ? 4u : 5u, 0.5 + 0.5 * vec2(p.z * p.x, -p.y));
}
