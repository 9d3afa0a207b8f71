// How much the fog dims light on its way to a point, as the rasteriser sees it.

float transmittance_from(Light light, vec3 P) {
    if (light.kind == DIRECTIONAL) return fog_transmittance(P, -light.direction, ENDLESS);
    return fog_transmittance(P, safe_normalize(light.position - P), distance(light.position, P));
}

// The environment shines from every direction. The directions to the eight corners of a cube stand for all of them.
vec3 corner_direction(int corner) {
    return (vec3(corner & 1, corner >> 1 & 1, corner >> 2) * 2.0 - 1.0) * inversesqrt(3.0);
}

// For the environment's light on a surface that faces N.
float transmittance_from_sky(vec3 P, vec3 N) {
    if (!FOG) return 1.0;
    float sum = 0.0, weights = TINY;
    for (int corner = 0; corner < 8; corner++) {
        float weight = max(dot(N, corner_direction(corner)), 0.0);
        sum += weight * fog_transmittance(P, corner_direction(corner), ENDLESS);
        weights += weight;
    }
    return sum / weights;
}

// For the environment's light within a highlight's lobe around R.
float transmittance_in_lobe(vec3 P, vec3 R, float roughness) {
    return FOG ? mix(fog_transmittance(P, safe_normalize(R), ENDLESS), transmittance_from_sky(P, R), roughness) : 1.0;
}
