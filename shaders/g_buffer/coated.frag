#version 450
// Writes the G-buffer for a material with a clear coat. It is the coat that mirrors the scene.

#define LAYERED
#include "forward/lighting_includes.glsl"
#include "forward/read_surface.glsl"
#include "layers/read_layers.glsl"
#include "common/octahedral.glsl"
#include "g_buffer/texel.glsl"

layout(location = 0) out uvec4 out_words;

void main() {
    Layers coat = read_layers();
    Surface surface = read_surface();
    float depth = 1.0 / gl_FragCoord.w;
    Geometry geometry = Geometry(depth, surface.mesh_normal, surface.normal, coat.clearcoat_normal, coat.clearcoat_roughness);
    out_words = pack_geometry(geometry);
}
