#version 450
// Only depth is written. Light passes wherever a transparent material's alpha is below its cutoff.

#include "common/specialization.glsl"
#include "shadows/caster.glsl"
#include "common/material.glsl"

layout(location = 0) in vec4 uv;

void main() {
    if (ALPHA_MODE != OPAQUE) {
        if (caster.opacity * read_color_and_alpha(uv).a < material.alpha_cutoff) discard;
    }
}
