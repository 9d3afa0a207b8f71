#version 450
// egui's colours are already encoded and premultiplied.

#include "resources/math.glsl"
#include "resources/specialization.glsl"

layout(set = 0, binding = 0) uniform sampler2D image; // egui's font atlas, or a lesson's image

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = color * texture(image, uv);
    if (WINDOW_IS_SRGB) out_color.rgb = decode_srgb(out_color.rgb);
}
