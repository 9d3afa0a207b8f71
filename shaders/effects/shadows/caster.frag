#version 450
// For materials that are not opaque: light passes wherever alpha is below its cutoff. Opaque materials need no fragment
// shader.

#include "resources/specialization.glsl"
#include "effects/shadows/caster.glsl"
#include "resources/material_set.glsl"

layout(location = 0) in vec4 uv;

void main() {
    if (caster.opacity * read_color_and_alpha(uv).a < map_settings.alpha_cutoff) discard;
}
