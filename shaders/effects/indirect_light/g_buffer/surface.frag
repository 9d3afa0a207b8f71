#version 450
// Writes the G-buffer.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"

layout(location = 0) out uvec4 out_words;

void main() {
    Surface surface = read_surface();
    // Phong's highlight mirrors nothing but the lights.
    float roughness = MICROFACET ? surface.roughness : 1.0;
    out_words = pack_geometry(Geometry(1.0 / gl_FragCoord.w, surface.mesh_normal, surface.normal, surface.normal, roughness));
}
