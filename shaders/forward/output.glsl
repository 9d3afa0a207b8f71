// From a surface and its light to the colour written.
// Gamma encoding is not here: in linear colour the attachment's sRGB format does it, after blending.

vec3 tone_mapped(vec3 light) {
    vec3 x = max(light * frame.exposure, 0.0);
    if (TONE_MAP == TONE_MAP_REINHARD) return x / (1.0 + x);
    // Krzysztof Narkowicz's fit of the ACES film curve.
    if (TONE_MAP == TONE_MAP_ACES) return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    return x;
}

#include "debug/views.glsl"

// Premultiplied by alpha, ready for blending.
vec4 output_color(Surface surface, Terms sum, float light_count) {
    vec3 color = VIEW == VIEW_LIT ? tone_mapped(total(surface, sum)) : debug_view(surface, sum, light_count);
    return vec4(clamp(color, 0.0, 1.0), 1.0) * surface.alpha;
}
