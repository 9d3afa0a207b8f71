// Return max(V.R, 0) to the power of `shininess`: the strength of the highlight that `eye` sees at `position`.
// `normal` may have any length.
// watch(x); shows the value of x when you click a pixel.
float phong(vec3 position, vec3 normal, vec3 light_position, vec3 eye, float shininess) {
    return 0.0;
}
