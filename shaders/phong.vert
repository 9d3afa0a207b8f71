#version 450
// Per-fragment shading: the vertex stage only places the vertex.

#include "common.glsl"
#include "variant.glsl"
#include "frame.glsl"
#include "draw.glsl"
#include "vertex.glsl"

void main() {
    vec3 P, N;
    place_vertex(P, N);
}
