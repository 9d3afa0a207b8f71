#version 450
// Per-fragment shading: the vertex stage only transforms the vertex.

#include "common/math.glsl"
#include "common/specialization.glsl"
#include "common/frame.glsl"
#include "common/draw.glsl"
#include "forward/transform_vertex.glsl"

void main() {
    vec3 P, N;
    transform_vertex(P, N);
}
