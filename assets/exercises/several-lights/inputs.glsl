void choose_inputs() {
    position = each_between(-4.0, 4.0);
    normal = with_any_length(any_direction());
    for (int i = 0; i < 4; i++) {
        lights[i].position = position + tilted(normal, between(0.0, 130.0)) * between(0.5, 6.0);
        lights[i].color = each_between(0.1, 1.0);
        lights[i].k = vec3(between(0.7, 1.3), between(0.0, 0.3), between(0.0, 0.1));
    }
    count = int(between(0.0, 4.99));
}
