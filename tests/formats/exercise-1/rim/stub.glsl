float rim(vec3 normal, vec3 to_eye, float power) {
    return 0.0;
}
