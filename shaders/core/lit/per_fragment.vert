#version 450
// Per-fragment shading: the vertex stage only transforms the vertex.

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/surface.glsl"
#include "core/material.glsl"
#include "core/frame.glsl"
#include "core/draw.glsl"
#include "core/lit/transform_vertex.glsl"

void main() {
    vec3 P, N;
    transform_vertex(P, N);
}
