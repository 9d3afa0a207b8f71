#version 450
// Per-vertex (Gouraud) shading: the same equation runs at the corners, and the rasteriser blends the results.

#include "core/lit/includes.glsl"
#include "core/lit/transform_vertex.glsl"

// The columns are the three terms. The last row holds the strength and the number of lights.
layout(location = 6) centroid out mat3x4 front_light;
layout(location = 9) centroid out mat3x4 back_light;

mat3x4 light_at(vec3 P, vec3 N) {
    Surface untextured = Surface(P, N, N, draw.color, 1.0, vec3(1.0), vec3(1.0), 1.0, draw.metallic, draw.roughness, 0.0, 0.0);
    Terms sum = PLAIN_LOOP ? sum_lights(untextured) : fast_sum_lights(untextured, MAY_BE_OFF_SCREEN);
    if (RECT_LIGHTS) add_rect_lights(sum, untextured);
    return mat3x4(vec4(sum.ambient, sum.strength), vec4(sum.diffuse, sum.light_count), vec4(sum.specular, 0.0));
}

void main() {
    vec3 P, N;
    transform_vertex(P, N);
    front_light = light_at(P, N);
    back_light = DOUBLE_SIDED ? light_at(P, -N) : mat3x4(0.0);
}
