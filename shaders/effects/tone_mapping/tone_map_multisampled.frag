#version 450
// Tone-maps each sample, and only then averages the samples. If they were averaged first, one very bright sample would
// make its whole pixel white, and the edges of bright things would be jagged.

#include "effects/tone_mapping/tone_map.glsl"

layout(set = 0, binding = 0) uniform sampler2DMS source;

void main() {
    vec3 spread = spread_light();
    vec3 sum = vec3(0.0);
    for (int i = 0; i < tone_mapping.samples; i++) {
        sum += displayed(texelFetch(source, ivec2(gl_FragCoord.xy), i), spread);
    }
    out_color = vec4(sum / float(tone_mapping.samples), 1.0);
}
