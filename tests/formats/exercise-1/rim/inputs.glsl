void choose_inputs() {
    normal = with_any_length(any_direction());
    to_eye = tilted(normal, between(0.0, 110.0));
    power = between(1.0, 6.0);
}
