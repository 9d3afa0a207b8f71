// From a surface and its light to the colour written, in the chosen view.
// Encoding to sRGB is not here: in linear colour the attachment's format does it, after blending.

vec3 tone_mapped(vec3 light) {
    vec3 x = max(light * frame.exposure, 0.0);
    if (TONE_MAP == TONE_MAP_REINHARD) return x / (1.0 + x);
    // Krzysztof Narkowicz's fit of the ACES film curve.
    if (TONE_MAP == TONE_MAP_ACES) return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    return x;
}

// Black for no light, then blue at 1, cyan at 4, green at 16, yellow at 64 and red from 256.
vec3 heat(float lights) {
    float t = 0.5 * log2(max(lights, 1.0));
    return min(lights, 1.0) * clamp(vec3(t - 2.0, min(t, 4.0 - t), 2.0 - t), 0.0, 1.0);
}

// Red for full detail, then around the colour wheel, shaded a little to show the shape.
vec3 level_color(uint level, vec3 N) {
    vec3 hue = clamp(abs(mod(float(level) * 0.7 + vec3(0.0, 4.0, 2.0), 6.0) - 3.0) - 1.0, 0.0, 1.0);
    return hue * (0.55 + 0.45 * abs(dot(N, unit(frame.eye - position))));
}

vec3 viewed(Surface surface, Terms light, float light_count) {
    Terms terms = reflected(light, surface.color, surface.gloss);
    if (VIEW == VIEW_AMBIENT) return tone_mapped(terms.ambient);
    if (VIEW == VIEW_DIFFUSE) return tone_mapped(terms.diffuse);
    if (VIEW == VIEW_SPECULAR) return tone_mapped(terms.specular);
    if (VIEW == VIEW_ATTENUATION) return vec3(terms.strength);
    if (VIEW == VIEW_UNLIT || VIEW == VIEW_WIREFRAME) return surface.color;
    if (VIEW == VIEW_NORMALS) return 0.5 * surface.normal + 0.5;
    if (VIEW == VIEW_LIGHT_COUNT) return heat(light_count);
    if (VIEW == VIEW_LOD) return level_color(identity.z, surface.normal);
    return tone_mapped(draw.emissive * surface.glow + terms.ambient + terms.diffuse + terms.specular);
}

// Premultiplied by alpha, ready for blending.
vec4 pixel(Surface surface, Terms light, float light_count) {
    return vec4(clamp(viewed(surface, light, light_count), 0.0, 1.0), 1.0) * surface.alpha;
}
