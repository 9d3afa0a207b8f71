vec3 sum_lights(vec3 position, vec3 normal, Light lights[4], int count) {
    vec3 N = normalize(normal);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < count; i++) {
        Light light = lights[i];
        float d = distance(light.position, position);
        vec3 L = (light.position - position) / d;
        float attenuation = 1.0 / (light.k.x + light.k.y * d + light.k.z * d * d);
        sum += light.color * attenuation * max(dot(N, L), 0.0);
    }
    return sum;
}
