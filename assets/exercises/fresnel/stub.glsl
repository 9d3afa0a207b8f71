// Return Schlick's F = f0 + (1 - f0) (1 - max(N.V, 0))^5: the share of the light that is mirrored towards `eye`.
// `normal` may have any length.
// watch(x); shows the value of x when you click a pixel.
vec3 fresnel(vec3 position, vec3 normal, vec3 eye, vec3 f0) {
    return vec3(0.0);
}
