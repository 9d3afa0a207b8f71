mat3 any_rotation() {
    vec3 x = any_direction();
    vec3 y = tilted(x, 90.0);
    return mat3(x, y, cross(x, y));
}

void choose_inputs() {
    vec3 scale = exp(each_between(log(0.4), log(3.0)));
    mat3 stretch = mat3(scale.x, 0.0, 0.0, 0.0, scale.y, 0.0, 0.0, 0.0, scale.z);
    // A rotation before the stretch makes a shear, as a stretched parent does to its turned child.
    model = mat4(any_rotation() * stretch * (chance(0.3) ? any_rotation() : mat3(1.0)));
    model[3].xyz = each_between(-4.0, 4.0);
    normal = with_any_length(any_direction());
}
