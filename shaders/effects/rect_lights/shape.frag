#version 450
// A rectangular light shows its radiance, as an emissive surface does.

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/frame.glsl"
#include "core/tone_curves.glsl"
#include "effects/tone_mapping/output.glsl"

layout(location = 0) flat in vec3 radiance;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = glowing_output(radiance * frame.exposure);
}
