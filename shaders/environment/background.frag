#version 450
// Runs wherever no surface has been drawn.

#include "common/math.glsl"
#include "common/specialization.glsl"
#include "environment/background.glsl"
#include "tone_mapping/curves.glsl"
#include "hdr/output.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    out_color = glowing_output(background_radiance() * background.exposure);
}
