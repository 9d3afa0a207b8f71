void choose_inputs() {
    u = vec2(between(0.001, 0.999), between(0.0, 1.0));
}
