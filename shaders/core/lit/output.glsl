// From the light that leaves a surface to the colour that is written.
// Gamma encoding is not here: in linear colour the attachment's sRGB format does it, after blending.

#include "core/tone_curves.glsl"
#include "effects/tone_mapping/output.glsl"
#include "inspect/views.glsl"

vec4 output_color(Surface surface, Terms reflected, vec3 light) {
    if (VIEW == VIEW_OVERDRAW) return OVERDRAW_STEP;
    vec3 color = tone_map(light * frame.exposure);
    if (UNLIT) color = surface.color;
    if (VIEW != VIEW_LIT) color = debug_view(surface, reflected);
    if (HDR) return hdr_output(color, surface.alpha);
    // Premultiplied by alpha, ready for blending.
    return vec4(clamp(color, 0.0, 1.0), 1.0) * surface.alpha;
}
