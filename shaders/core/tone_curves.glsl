// Curves that bring light brighter than 1 into a screen's range.

// Khronos' PBR Neutral. It subtracts the 4% that a dielectric mirrors. Apart from that, colours up to 0.8 stay as they
// are, and brighter colours fade to white.
vec3 pbr_neutral(vec3 x) {
    float least = min(min(x.r, x.g), min(x.b, 0.08));
    x -= least - least * least / 0.16;
    float peak = max(max(x.r, x.g), max(x.b, 0.76));
    float compressed = 1.0 - 0.24 * 0.24 / (peak - 0.52);
    return mix(vec3(compressed), x * compressed / peak, 1.0 / (0.15 * (peak - compressed) + 1.0));
}

vec3 tone_map(vec3 light) {
    vec3 x = max(light, 0.0);
    if (TONE_MAP == TONE_MAP_REINHARD) return x / (1.0 + x);
    // Krzysztof Narkowicz's fit of the ACES film curve.
    if (TONE_MAP == TONE_MAP_ACES) return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    if (TONE_MAP == TONE_MAP_NEUTRAL) return pbr_neutral(x);
    return x;
}
