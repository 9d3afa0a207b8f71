// The lighting equation, from top to bottom: what arrives from a light (light.glsl), times what the surface reflects
// (phong.glsl, or microfacet.glsl), summed over the lights. joins.glsl declares the functions that features supply.
// V points to the eye and L to the light. src/shading/lighting.rs is this file's twin on the CPU.

Reflectance plain_reflectance(Surface surface, vec3 V, vec3 L) {
    return MICROFACET ? microfacet(surface, V, L) : phong(surface, V, L);
}

void add_light(inout Terms sum, Light light, Surface surface, vec3 V) {
    light = filtered(light, surface); // join
    Arrival arrival = arrival_at(light, surface.position);
    vec3 L = arrival.L;
    Reflectance reflected = reflectance(surface, V, L);
    // A shadow is worth looking up only where there is light for it to take away.
    bool is_lit = arrival.strength > 0.0 && (BACKLIT_SPECULAR || dot(surface.normal, L) > 0.0);
    float direct = is_lit ? arrival.strength * shadow(light, surface.position, surface.mesh_normal, L) : 0.0;

    sum.ambient += light.ambient * arrival.ambient;
    sum.diffuse += light.diffuse * (direct * reflected.diffuse);
    sum.specular += light.specular * (direct * reflected.specular);
    sum.strength += arrival.strength;
    sum.light_count += 1.0;
}

// One loop over the storage buffer.
Terms sum_lights(Surface surface) {
    vec3 V = safe_normalize(frame.eye - surface.position);
    Terms sum = NO_LIGHT;
    for (uint i = 0; i < frame.light_count; i++) {
        add_light(sum, lights[i], surface, V);
    }
    return sum;
}

// That loop runs under --plain-loop. Otherwise a faster one takes its place.
Terms sum_all_lights(Surface surface, bool may_be_off_screen) {
    Terms sum = PLAIN_LOOP ? sum_lights(surface) : fast_sum_lights(surface, may_be_off_screen);
    add_area_lights(sum, surface);
    return sum;
}

// The three terms as they leave the surface. The environment counts as ambient light.
Terms reflected_terms(Surface surface, Terms sum) {
    if (MICROFACET) {
        vec3 V = safe_normalize(frame.eye - surface.position);
        sum.ambient = frame.ambient * surface.color + reflected_environment(surface, V);
    } else {
        if (ENVIRONMENT) sum.ambient += irradiance(surface);
        sum.ambient += frame.ambient;
        sum = phong_coefficients(surface, sum);
    }
    sum.ambient *= surface.occlusion;
    return sum;
}

// All the light that leaves the surface: its own, and what it reflects.
vec3 outgoing_light(Surface surface, Terms reflected) {
    return surface.emissive * surface.emissive_map + reflected.ambient + reflected.diffuse + reflected.specular;
}
