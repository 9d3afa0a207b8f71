#version 450
// Runs wherever no surface has been drawn.

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "effects/environment/background.glsl"
#include "core/tone_curves.glsl"
#include "effects/tone_mapping/output.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    out_color = glowing_output(background_radiance() * background.exposure);
}
