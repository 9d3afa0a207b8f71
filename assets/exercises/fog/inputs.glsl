void choose_inputs() {
    surface_light = each_between(0.0, 1.0);
    fog_light = each_between(0.0, 1.0);
    eye = each_between(-4.0, 4.0);
    position = eye + any_direction() * between(0.3, 12.0);
    density = between(0.02, 0.4);
}
