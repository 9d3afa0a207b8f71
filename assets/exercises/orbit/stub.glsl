// Return where a lamp is at `time`. It begins at `start`, and circles the vertical axis through `center`.
// `speed` is in degrees a second. A positive speed carries +Z towards +X.
// watch(x); shows the value of x when you click a pixel.
vec3 orbit(vec3 start, vec3 center, float speed, float time) {
    return vec3(0.0);
}
