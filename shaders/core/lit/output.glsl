// From the light that leaves a surface to the colour that is written.
// Gamma encoding is not here: in linear colour the attachment's sRGB format does it, after blending.

#include "core/tone_curves.glsl"

// Ready for blending.
vec4 premultiplied(vec3 color, float alpha) {
    return vec4(clamp(color, 0.0, 1.0), 1.0) * alpha;
}

vec4 output_color(Surface surface, Terms reflected, vec4 light) {
    vec3 color = UNLIT ? surface.color : tone_map(light.rgb * frame.exposure);
    return replace_output(color, light.a, surface, reflected);
}
