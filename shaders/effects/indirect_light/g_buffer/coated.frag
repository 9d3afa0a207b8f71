#version 450
// Writes the G-buffer for a material with a clear coat. It is the coat that mirrors the scene.

#define LAYERED
#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "effects/layers/read_layers.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"

layout(location = 0) out uvec4 out_words;

void main() {
    Layers coat = read_layers();
    Surface surface = read_surface();
    float depth = 1.0 / gl_FragCoord.w;
    Geometry geometry = Geometry(depth, surface.mesh_normal, surface.normal, coat.clearcoat_normal, coat.clearcoat_roughness);
    out_words = pack_geometry(geometry);
}
