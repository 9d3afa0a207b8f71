void choose_inputs() {
    light_position = each_between(-4.0, 4.0);
    direction = with_any_length(any_direction());
    // An inner angle below 1 tells an answer that compares it with a cosine from one that always gives 1.
    inner = chance(0.05) ? between(0.0, 1.0) : between(5.0, 50.0);
    // The ramp is wide enough that a small guard against dividing by zero does not change it.
    outer = degrees(acos(cos(radians(inner)) - between(0.22, 0.4)));

    float angle = between(inner, outer);
    if (chance(0.5)) angle = chance(0.6) ? between(0.0, outer + 15.0) : between(outer, 180.0);
    position = light_position + tilted(direction, angle) * (chance(0.2) ? between(0.5, 1.0) : between(1.0, 10.0));
}
