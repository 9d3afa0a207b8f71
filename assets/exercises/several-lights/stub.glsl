// Return the sum of color x attenuation x max(N.L, 0) over the first `count` lights. `normal` may have any length.
// This is given: struct Light { vec3 position; vec3 color; vec3 k; };
// watch(x); shows the value of x when you click a pixel.
vec3 sum_lights(vec3 position, vec3 normal, Light lights[4], int count) {
    return vec3(0.0);
}
