void choose_inputs() {
    light_position = each_between(-4.0, 4.0);
    direction = with_any_length(tilted(vec3(0.0, 1.0, 0.0), between(20.0, 160.0)));
    outer = between(12.0, 50.0);
    position = light_position + tilted(direction, between(0.0, outer)) * between(1.0, 10.0);
}
