// Octahedral mapping: the sphere of all directions, pressed onto an octahedron and unfolded into a square.
// The square spans -1 to 1. Its centre is +Z, and its four corners are all -Z.

// The octahedron's lower half is folded out over the edges of its upper half.
vec2 folded(vec2 point) {
    return (1.0 - abs(point.yx)) * mix(vec2(-1.0), vec2(1.0), greaterThanEqual(point, vec2(0.0)));
}

vec2 to_octahedral(vec3 direction) {
    vec2 point = direction.xy / max(abs(direction.x) + abs(direction.y) + abs(direction.z), TINY);
    return direction.z < 0.0 ? folded(point) : point;
}

vec3 from_octahedral(vec2 point) {
    float z = 1.0 - abs(point.x) - abs(point.y);
    return normalize(vec3(z < 0.0 ? folded(point) : point, z));
}
