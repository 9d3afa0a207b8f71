#version 450
// core/lit/per_vertex.frag, with indirect light in place of the ambient term. That term is still found for each fragment.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "effects/indirect_light/includes.glsl"
#include "effects/indirect_light/ambient.glsl"

layout(location = 6) centroid in mat3x4 front_light;
layout(location = 9) centroid in mat3x4 back_light;

layout(location = 0) out vec4 out_color;

void main() {
    Surface surface = read_surface();
    vec3 V = safe_normalize(frame.eye - surface.position);

    mat3x4 columns = is_back_face() ? back_light : front_light;
    Terms sum = Terms(columns[0].rgb, columns[1].rgb, columns[2].rgb, columns[0].w, columns[1].w);
    Terms reflected = reflected_terms(surface, sum);
    Surroundings around = surroundings(surface, V);
    reflected.ambient = indirect_term(surface, V, around, reflected.ambient);

    out_color = indirect_output(surface, reflected, outgoing_light(surface, reflected), around);
}
