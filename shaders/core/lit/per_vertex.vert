#version 450
// Per-vertex (Gouraud) shading: the same equation runs at the corners, and the rasteriser blends the results.

#include "core/lit/includes.glsl"
#include "core/lit/transform_vertex.glsl"

// The columns are the three terms. The last row holds the strength and the number of lights.
layout(location = 6) centroid out mat3x4 front_light;
layout(location = 9) centroid out mat3x4 back_light;

mat3x4 light_at(vec3 P, vec3 N) {
    Surface untextured = make_surface(draw.material, NO_MAPS, vec4(1.0), P, N);
    Terms sum = sum_all_lights(untextured, MAY_BE_OFF_SCREEN);
    return mat3x4(vec4(sum.ambient, sum.strength), vec4(sum.diffuse, sum.light_count), vec4(sum.specular, 0.0));
}

void main() {
    vec3 P, N;
    transform_vertex(P, N);
    front_light = light_at(P, N);
    back_light = DOUBLE_SIDED ? light_at(P, -N) : mat3x4(0.0);
}
