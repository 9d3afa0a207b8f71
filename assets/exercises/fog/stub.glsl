// Return the light that reaches `eye` from a surface at `position`, through fog.
// watch(x); shows the value of x when you click a pixel.
vec3 fog(vec3 surface_light, vec3 fog_light, vec3 position, vec3 eye, float density) {
    return vec3(0.0);
}
