void choose_inputs() {
    // The matrix moves with the scene, so that only a function that uses the matrix can be right.
    vec3 moved_by = each_between(-2.0, 2.0);
    light_matrix = GIVEN_LIGHT_MATRIX;
    light_matrix[3] = GIVEN_LIGHT_MATRIX * vec4(-moved_by, 1.0);
    // A multiple of a matrix is the same projection. With a small multiple, an answer that does not divide by w still
    // finds some points lit, and so can be told from one that always gives 0.
    if (chance(0.3)) light_matrix *= between(0.1, 0.5);
    // Most points are on the floor, where the bias matters. Many of those are near the ball's shadow.
    vec3 in_scene = vec3(between(-1.5, 3.0), chance(0.7) ? 0.0 : between(0.0, 2.0), between(-2.2, 2.2));
    position = in_scene + moved_by;
    bias = between(0.0005, 0.02);
}
