// Return the unit normal in world space. `texel` is a colour from a normal map, with components from 0 to 1.
// `normal` and `tangent` may have any length, and are not quite perpendicular. B is cross(N, T).
// watch(x); shows the value of x when you click a pixel.
vec3 map_normal(vec3 normal, vec3 tangent, vec3 texel) {
    return vec3(0.0);
}
