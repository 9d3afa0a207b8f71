// Small helpers for every shader.

const float TINY = 1e-18;

// Like normalize, but a zero vector stays zero where some drivers would give NaN.
vec3 safe_normalize(vec3 v) {
    return v * inversesqrt(max(dot(v, v), TINY * TINY));
}

vec3 decode_srgb(vec3 encoded) {
    return mix(encoded / 12.92, pow((encoded + 0.055) / 1.055, vec3(2.4)), step(0.04045, encoded));
}
