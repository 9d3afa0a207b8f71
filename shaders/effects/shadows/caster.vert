#version 450
// A vertex as a light sees it.

#include "resources/specialization.glsl"
#include "effects/shadows/caster.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 2) in vec2 in_uv;
layout(location = 4) in mat3x4 in_transform;

layout(location = 0) out vec4 uv;

void main() {
    vec3 P = vec4(vec4(in_position, 1.0) * caster.model, 1.0) * in_transform;
    gl_Position = caster.view_projection * vec4(P, 1.0);
    if (MAPS != 0u) uv = in_uv.xyxy; // a colour map is always on the first set
}
