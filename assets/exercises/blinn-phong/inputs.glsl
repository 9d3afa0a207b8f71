float any_distance() {
    return chance(0.2) ? between(0.5, 1.0) : between(1.0, 10.0);
}

void choose_inputs() {
    position = each_between(-4.0, 4.0);
    normal = with_any_length(any_direction());
    vec3 L = tilted(normal, chance(0.8) ? between(0.0, 90.0) : between(90.0, 180.0));
    // A highlight is small, so many of the eyes are put near the mirrored ray. The others are anywhere, because only an
    // eye below the surface can make N.H negative where N.L is not.
    vec3 V = chance(0.5) ? tilted(reflect(-L, normalize(normal)), between(0.0, 50.0)) : any_direction();
    // Where L and V are nearly opposite, their sum is too short to have a sure direction.
    while (length(L + V) < 0.3) V = any_direction();
    // A low shininess shows a mistake over a wide angle.
    shininess = chance(0.5) ? between(1.0, 8.0) : exp(between(log(8.0), log(100.0 * length(L + V))));
    // A high one magnifies a small guard against dividing by zero. Longer vectors make up for that.
    float scale = max(shininess / 8.0, 1.0);
    normal *= scale;
    light_position = position + L * any_distance() * scale;
    eye = position + V * any_distance() * scale;
}
