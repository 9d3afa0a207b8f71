#version 450
// Per-vertex (Gouraud) shading: the same equation runs at the corners, and the rasteriser blends the results.

#include "all_lights.glsl"
#include "vertex.glsl"

// The columns are the three terms. The last row holds the strength and the number of lights.
layout(location = 6) centroid out mat3x4 front_light;
layout(location = 9) centroid out mat3x4 back_light;

mat3x4 light_at(vec3 P, vec3 N) {
    uint count;
    Terms light = all_lights(P, N, N, true, count);
    return mat3x4(vec4(light.ambient, light.strength), vec4(light.diffuse, count), vec4(light.specular, 0.0));
}

void main() {
    vec3 P, N;
    place_vertex(P, N);
    front_light = light_at(P, N);
    back_light = DOUBLE_SIDED ? light_at(P, -N) : mat3x4(0.0);
}
