#version 450
// See inspect.glsl.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "core/lit/output.glsl"
#include "effects/indirect_light/inspect.glsl"

void main() {
    inspect_surroundings();
}
