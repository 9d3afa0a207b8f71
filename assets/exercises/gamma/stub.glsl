// Clamp each channel of `light` to 0..1, and return it in the sRGB encoding:
// 12.92 x up to x = 0.0031308, and 1.055 x^(1 / 2.4) - 0.055 above that.
// watch(x); shows the value of x when you click a pixel.
vec3 encode_srgb(vec3 light) {
    return vec3(0.0);
}
