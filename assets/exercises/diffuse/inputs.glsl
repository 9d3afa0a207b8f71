void choose_inputs() {
    position = each_between(-4.0, 4.0);
    normal = with_any_length(any_direction());
    light_position = position + any_direction() * (chance(0.2) ? between(0.5, 1.0) : between(1.0, 10.0));
}
