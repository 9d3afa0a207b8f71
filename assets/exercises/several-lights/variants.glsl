vec3 sum_lights(vec3 position, vec3 normal, Light lights[4], int count) {
    vec3 N = RAW_NORMAL ? normal : normalize(normal);
    vec3 sum = vec3(0.0);
    int end = count;
    if (ALL_FOUR) end = 4;
    if (ONE_TOO_MANY) end = count + 1;
    if (ONE_TOO_FEW) end = count - 1;
    for (int i = FROM_ONE ? 1 : 0; i < end; i++) {
        Light light = lights[i];
        vec3 to_light = LIGHT_AS_DIRECTION ? light.position : light.position - position;
        float d = DISTANCE_OF_ONE ? 1.0 : distance(light.position, position);
        vec3 L = RAW_L ? to_light : normalize(to_light);
        float cosine = REVERSED ? -dot(N, L) : dot(N, L);
        float attenuation = NO_ATTENUATION ? 1.0 : 1.0 / (light.k.x + light.k.y * d + light.k.z * d * d);
        vec3 term = light.color * attenuation * (NO_MAX || MAX_OF_SUM ? cosine : max(cosine, 0.0));
        sum = ONLY_THE_LAST ? term : sum + term;
    }
    if (MAX_OF_SUM) sum = max(sum, 0.0);
    if (MEAN) sum /= float(max(count, 1));
    if (AT_MOST_ONE) sum = min(sum, 1.0);
    return sum;
}
