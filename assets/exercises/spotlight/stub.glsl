// Return 1 inside the inner cone, 0 outside the outer cone, and between them a ramp that is linear in the cosine.
// `direction` may have any length. The angles are in degrees from the axis.
// watch(x); shows the value of x when you click a pixel.
float spotlight(vec3 position, vec3 light_position, vec3 direction, float inner, float outer) {
    return 0.0;
}
