// Return the place in the light's image that shines on `position`: (0, 0) at its bottom left, and (1, 1) at its top right.
// `direction` may have any length. `outer` is in degrees from the axis.
// watch(x); shows the value of x when you click a pixel.
vec2 cookie(vec3 position, vec3 light_position, vec3 direction, float outer) {
    return vec2(0.0);
}
