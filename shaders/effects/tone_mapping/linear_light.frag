#version 450
// Takes the place of tone mapping for an EXR file, which holds the light itself.

#include "effects/tone_mapping/tone_map.glsl"

layout(set = 0, binding = 0) uniform sampler2D source;

void main() {
    out_color = vec4(with_bloom(texelFetch(source, ivec2(gl_FragCoord.xy), 0).rgb, spread_light()), 1.0);
}
