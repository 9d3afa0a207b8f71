#version 450
// See inspect.glsl. This one is for a layered material.

#define LAYERED
#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "effects/layers/read_layers.glsl"
#include "effects/indirect_light/inspect.glsl"

void main() {
    layers = read_layers();
    inspect_surroundings();
}
