void choose_inputs() {
    center = each_between(-3.0, 3.0);
    start = center + any_direction() * between(0.5, 2.0);
    speed = between(-60.0, 60.0);
    time = between(0.0, 4.0);
}
