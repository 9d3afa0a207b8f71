float attenuation(vec3 position, vec3 light_position, vec3 k) {
    float d = distance(position, light_position);
    return 1.0 / (k.x + k.y * d + k.z * d * d);
}
