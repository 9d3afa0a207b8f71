// Return 1 / (k.x + k.y d + k.z d^2), where d is the distance from `position` to the light.
// watch(x); shows the value of x when you click a pixel.
float attenuation(vec3 position, vec3 light_position, vec3 k) {
    return 0.0;
}
