vec3 encode_srgb(vec3 light) {
    vec3 x = light;
    if (!NO_LOWER_LIMIT && !NO_LIMITS) x = max(x, 0.0);
    if (!NO_UPPER_LIMIT && !NO_LIMITS) x = min(x, 1.0);
    if (PLAIN_POWER) return pow(x, vec3(DECODED ? 2.2 : 1.0 / 2.2));
    float exponent = DECODED ? 2.4 : 1.0 / 2.4;
    if (EXPONENT_OF_2_2) exponent = 1.0 / 2.2;
    vec3 straight = 12.92 * x;
    vec3 curved = 1.055 * pow(x, vec3(exponent)) - 0.055;
    if (NO_STRAIGHT_PIECE) return curved;
    if (RED_DECIDES) return x.r <= 0.0031308 ? straight : curved;
    return mix(curved, straight, lessThanEqual(x, vec3(THRESHOLD_OF_DECODING ? 0.04045 : 0.0031308)));
}
