#version 450
// Lays the fog over the background, wherever no surface has been drawn.

#include "resources/math.glsl"
#include "core/frame.glsl"
#include "effects/fog/medium.glsl"
#include "effects/fog/look_up.glsl"
#include "effects/fog/view.glsl"

layout(location = 0) in vec2 clip;
layout(location = 0) out vec4 out_color;

void main() {
    FogInFront in_front = fog_before_background(normalize(ray_through(clip)));
    out_color = vec4(in_front.scattered, 1.0 - in_front.transmittance);
}
