// Return max(N.L, 0): how much of the light a matt surface at `position` gets.
// `normal` may have any length.
// watch(x); shows the value of x when you click a pixel.
float diffuse(vec3 position, vec3 normal, vec3 light_position) {
    return 0.0;
}
