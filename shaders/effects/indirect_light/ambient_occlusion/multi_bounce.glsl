// The surfaces that block a point's light are lit too, and they bounce some light to that point. So a pale corner
// darkens less than a dark one. This is the cubic that Jimenez and others fitted to path-traced pictures.
float with_multi_bounce(float visibility, float albedo) {
    float a = 2.0404 * albedo - 0.3324, b = -4.7951 * albedo + 0.6417, c = 2.7552 * albedo + 0.6903;
    return clamp(((a * visibility + b) * visibility + c) * visibility, visibility, 1.0);
}
