void choose_inputs() {
    position = each_between(-4.0, 4.0);
    normal = with_any_length(any_direction());
    // F changes most at grazing angles. An interpolated normal may even face a little away from the eye.
    eye = position + tilted(normal, chance(0.7) ? between(55.0, 105.0) : between(1.0, 55.0)) * between(0.5, 8.0);
    f0 = chance(0.5) ? vec3(between(0.02, 0.08)) : each_between(0.3, 1.0);
}
