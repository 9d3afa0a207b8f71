#version 450
// Copies the picture to the window, so that it looks the same whatever format the window has.

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/present/screen.glsl"

layout(set = 0, binding = 0) uniform sampler2D image;
layout(location = 0) out vec4 out_color;

void main() {
    ivec2 texel = clamp(ivec2(gl_FragCoord.xy) - screen.picture_origin, ivec2(0), textureSize(image, 0) - 1);
    vec3 color = texelFetch(image, texel, 0).rgb;
    // The picture is encoded already, so a format that would encode it again gets it decoded.
    if (WINDOW_IS_SRGB) color = decode_srgb(color);
    out_color = vec4(color, 1.0);
}
