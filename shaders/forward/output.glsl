// From a surface and its light to the colour written.
// Gamma encoding is not here: in linear colour the attachment's sRGB format does it, after blending.

#include "forward/tone_map.glsl"

vec3 tone_mapped(vec3 light) {
    return tone_map(light * frame.exposure);
}

#include "debug/views.glsl"

// Premultiplied by alpha, ready for blending.
vec4 output_color(Surface surface, Terms sum, float light_count) {
    vec3 color = VIEW == VIEW_LIT ? tone_mapped(total(surface, sum)) : debug_view(surface, sum, light_count);
    if (UNLIT && VIEW == VIEW_LIT) color = surface.color;
    return vec4(clamp(color, 0.0, 1.0), 1.0) * surface.alpha;
}
