// Many channels are very dark, because the two pieces of the curve meet there.
float any_channel() {
    if (chance(0.3)) return between(0.0, 0.01);
    return chance(0.8) ? between(0.0, 1.0) : between(-0.3, 2.0);
}

void choose_inputs() {
    light = vec3(any_channel(), any_channel(), any_channel());
}
