#version 450
// Shows a probe as a small sphere. It is drawn as a square that faces the eye, which is called an impostor.

#include "resources/math.glsl"
#include "core/frame.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/irradiance_probes/grid.glsl"

layout(location = 0) out vec2 on_disc;
layout(location = 1) flat out uint probe;
layout(location = 2) flat out vec3 to_eye;

const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));
const float RADIUS_IN_CELLS = 0.1;

void main() {
    probe = uint(gl_InstanceIndex);
    on_disc = CORNERS[gl_VertexIndex];
    vec3 center = probe_position(probe);
    to_eye = safe_normalize(frame.eye - center);
    // Spheres near the eye shrink away, or they would hide the scene.
    float radius = RADIUS_IN_CELLS * indirect.cell_size * smoothstep(2.0, 6.0, distance(frame.eye, center) / indirect.cell_size);
    vec3 corner = center + basis(to_eye) * vec3(on_disc, 0.0) * radius;
    gl_Position = frame.view_projection * vec4(corner, 1.0);
}
