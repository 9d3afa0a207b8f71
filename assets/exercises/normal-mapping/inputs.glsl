void choose_inputs() {
    normal = with_any_length(any_direction());
    tangent = with_any_length(tilted(normal, between(65.0, 115.0)));
    // Filtering blends texels, which leaves their normals a little short.
    texel = 0.5 + 0.5 * tilted(vec3(0.0, 0.0, 1.0), between(0.0, 60.0)) * between(0.8, 1.0);
}
