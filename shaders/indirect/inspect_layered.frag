#version 450
// See inspect.glsl. This one is for a layered material.

#define LAYERED
#include "forward/lighting_includes.glsl"
#include "forward/read_surface.glsl"
#include "forward/output.glsl"
#include "layers/read_layers.glsl"
#include "indirect/inspect.glsl"

void main() {
    layers = read_layers();
    inspect_surroundings();
}
