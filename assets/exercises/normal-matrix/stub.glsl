// Return the unit normal in world space. `model` carries the mesh into the world, and may stretch it unevenly.
// `normal` is the mesh's own, and may have any length.
// watch(x); shows the value of x when you click a pixel.
vec3 transform_normal(mat4 model, vec3 normal) {
    return vec3(0.0);
}
