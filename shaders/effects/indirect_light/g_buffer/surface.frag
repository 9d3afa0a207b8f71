#version 450
// Writes the G-buffer. Its variant is for a material with a clear coat.
// Variants: LAYERED

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#ifdef LAYERED
#include "effects/layers/read_layers.glsl"
#endif
#include "resources/octahedral.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"

layout(location = 0) out uvec4 out_words;

void main() {
#ifdef LAYERED
    read_layers();
#endif
    Surface surface = read_surface();
    // Phong's highlight mirrors nothing but the lights.
    float roughness = MICROFACET ? surface.roughness : 1.0;
    Geometry geometry = Geometry(1.0 / gl_FragCoord.w, surface.mesh_normal, surface.normal, surface.normal, roughness);
#ifdef LAYERED
    // It is the coat that mirrors the scene.
    geometry.mirror_normal = layers.clearcoat_normal;
    geometry.roughness = layers.clearcoat_roughness;
#endif
    out_words = pack_geometry(geometry);
}
