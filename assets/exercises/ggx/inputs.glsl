void choose_inputs() {
    normal = with_any_length(any_direction());
    // Most of the distribution is near the normal.
    halfway = with_any_length(tilted(normal, chance(0.6) ? between(0.0, 30.0) : between(30.0, 180.0)));
    // On a smoother surface the denominator is so small that a usual guard against dividing by zero would change it.
    roughness = between(0.55, 1.0);
}
