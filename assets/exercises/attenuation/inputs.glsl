void choose_inputs() {
    position = each_between(-4.0, 4.0);
    light_position = position + any_direction() * exp(between(log(0.2), log(30.0)));
    // With small coefficients, a distant light is still bright enough for a mistake to show.
    k = vec3(between(0.5, 2.0), exp(between(log(0.01), log(1.0))), exp(between(log(0.002), log(1.0))));
}
