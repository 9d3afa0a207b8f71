#version 450
// See inspect.glsl.

#include "forward/lighting_includes.glsl"
#include "forward/read_surface.glsl"
#include "forward/output.glsl"
#include "indirect/inspect.glsl"

void main() {
    inspect_surroundings();
}
