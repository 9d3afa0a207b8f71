#version 450
// Only depth is written. Light passes wherever a see-through material's alpha is below its cutoff.

#include "variant.glsl"
#include "caster.glsl"
#include "maps.glsl"

layout(location = 0) in vec2 uv;

void main() {
    if (ALPHA_MODE != OPAQUE) {
        if (caster.opacity * read_color_and_alpha(uv).a < caster.alpha_cutoff) discard;
    }
}
