#version 450
// Tone-maps a target that has one sample a pixel.

#include "effects/tone_mapping/tone_map.glsl"

layout(set = 0, binding = 0) uniform sampler2D source;

void main() {
    out_color = vec4(displayed(texelFetch(source, ivec2(gl_FragCoord.xy), 0), spread_light()), 1.0);
}
