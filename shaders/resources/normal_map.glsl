// Normal mapping, in the tangent space of T, B and N.

// T and B point the ways in which u and v grow. `edges` are two steps along the surface, and `uv_steps` are how far
// those steps move in the map.
mat2x3 tangents_from_edges(vec3 N, mat2x3 edges, mat2 uv_steps) {
    vec3 across_first = cross(edges[1], N), across_second = cross(N, edges[0]);
    float handedness = sign(dot(edges[0], across_first));
    vec3 T = handedness * safe_normalize(across_first * uv_steps[0].x + across_second * uv_steps[1].x);
    vec3 B = handedness * safe_normalize(across_first * uv_steps[0].y + across_second * uv_steps[1].y);
    return mat2x3(T, B);
}

// For a mesh that has tangents of its own. `handedness` is 1, or -1 where the map is mirrored.
mat2x3 tangents_from_mesh(vec3 N, vec3 tangent, float handedness) {
    vec3 T = safe_normalize(tangent - N * dot(N, tangent));
    return mat2x3(T, cross(N, T) * handedness);
}

vec3 tilted(vec3 N, mat2x3 tangents, vec4 texel, float strength) {
    vec3 tilt = texel.xyz * 2.0 - 1.0;
    return safe_normalize(strength * (tilt.x * tangents[0] + tilt.y * tangents[1]) + max(tilt.z, 0.01) * N);
}
