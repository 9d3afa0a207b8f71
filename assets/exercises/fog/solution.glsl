vec3 fog(vec3 surface_light, vec3 fog_light, vec3 position, vec3 eye, float density) {
    float transmittance = exp(-density * distance(position, eye));
    return transmittance * surface_light + (1.0 - transmittance) * fog_light;
}
