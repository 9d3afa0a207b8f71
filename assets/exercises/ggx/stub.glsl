// Return GGX's D = a^2 / (pi ((N.H)^2 (a^2 - 1) + 1)^2), where a = roughness^2. Return 0 where N.H <= 0.
// `normal` and `halfway` may have any length.
// watch(x); shows the value of x when you click a pixel.
float ggx(vec3 normal, vec3 halfway, float roughness) {
    return 0.0;
}
