#version 450
// Runs wherever no surface has been drawn.

#include "common/specialization.glsl"
#include "environment/background.glsl"
#include "tone_mapping/curves.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    out_color = vec4(clamp(tone_map(background_radiance() * background.exposure), 0.0, 1.0), 1.0);
}
