#version 450
// A rectangular light shows its radiance, as an emissive surface does.

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/frame.glsl"
#include "core/tone_curves.glsl"
#include "effects/tone_mapping/output.glsl"
#include "effects/fog/medium.glsl"
#include "effects/fog/look_up.glsl"

layout(location = 0) flat in vec3 radiance;
layout(location = 1) centroid in vec3 P;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = through_fog(glowing_output(radiance * frame.exposure), P);
}
