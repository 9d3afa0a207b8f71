#version 450
// The sphere is white and matt, and is lit by its own probe alone.

#include "core/lit/includes.glsl"
#include "effects/indirect_light/includes.glsl"
#include "core/tone_curves.glsl"
#include "effects/tone_mapping/output.glsl"

layout(location = 0) in vec2 on_disc;
layout(location = 1) flat in uint probe;
layout(location = 2) flat in vec3 to_eye;
layout(location = 0) out vec4 out_color;

void main() {
    float height_squared = 1.0 - dot(on_disc, on_disc);
    if (height_squared < 0.0) discard;
    vec3 N = basis(to_eye) * vec3(on_disc, sqrt(height_squared));
    vec4 irradiance = read_probe_irradiance(probe, to_octahedral(N));
    // A probe that is inside something is not used.
    if (irradiance.a < -0.5) discard;
    out_color = glowing_output(irradiance.rgb);
}
