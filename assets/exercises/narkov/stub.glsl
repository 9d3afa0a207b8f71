// Return max(N.L, 0) for a sun that rises at +X at time 0, passes +Y, and goes round once in a `day`.
// Below the horizon it gives no light. `normal` may have any length.
// watch(x); shows the value of x when you click a pixel.
float sunlight(vec3 normal, float time, float day) {
    return 0.0;
}
