#version 450
// A rectangular light shows its radiance, as an emissive surface does.

#include "common/math.glsl"
#include "common/specialization.glsl"
#include "common/frame.glsl"
#include "tone_mapping/curves.glsl"
#include "hdr/output.glsl"

layout(location = 0) flat in vec3 radiance;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = glowing_output(radiance * frame.exposure);
}
