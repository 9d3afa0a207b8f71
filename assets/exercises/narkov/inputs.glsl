void choose_inputs() {
    normal = with_any_length(any_direction());
    day = between(2.0, 10.0);
    // No time is just at sunrise or sunset, where a rounded pi would decide between day and night.
    float half_days = floor(between(0.0, 3.99)) + between(0.01, 0.99);
    time = 0.5 * day * half_days;
}
