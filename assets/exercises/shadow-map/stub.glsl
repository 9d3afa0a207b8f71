// Return 1 if `position` is lit, and 0 if the shadow map holds something that is nearer by more than `bias`.
// This is given: float stored_depth(vec2 uv), where u, v and the depth run from 0 to 1.
// watch(x); shows the value of x when you click a pixel.
float shadow(vec3 position, mat4 light_matrix, float bias) {
    return 0.0;
}
