// The lighting equation, from top to bottom: what arrives from a light (core/light.glsl), times what the surface
// reflects (core/phong.glsl, or core/microfacet.glsl), summed over the lights.
// V points to the eye and L to the light. src/shading/lighting.rs is this file's twin on the CPU.

void add_light(inout Terms sum, Light light, Surface surface, vec3 V);

// One loop over the storage buffer. It runs under --plain-loop, and speed/fast_lights/sum.glsl must give the same sum.
Terms sum_lights(Surface surface) {
    vec3 V = safe_normalize(frame.eye - surface.position);
    Terms sum = NO_LIGHT;
    for (uint i = 0; i < frame.light_count; i++) {
        add_light(sum, lights[i], surface, V);
    }
    return sum;
}

void add_light(inout Terms sum, Light light, Surface surface, vec3 V) {
    vec3 L = -light.direction;
    float fade = 1.0;
    if (light.kind != DIRECTIONAL) {
        vec3 to_light = light.position - surface.position;
        float d = max(length(to_light), TINY);
        L = to_light * (1.0 / d);
        fade = attenuation_in_range(light, d);
    }
    float strength = light.kind == SPOT ? fade * cone(light, L) : fade;
#ifndef LAYERED
    Reflectance reflected = MICROFACET ? microfacet(surface, V, L) : phong(surface, V, L);
#else
    Reflectance reflected = layered(surface, V, L);
#endif
    // A shadow is worth looking up only where there is light for it to take away.
    bool is_lit = strength > 0.0 && (BACKLIT_SPECULAR || dot(surface.normal, L) > 0.0);
    float direct = is_lit ? strength * shadow(light, surface.position, surface.mesh_normal, L) : 0.0;

    sum.ambient += light.ambient * ambient_strength(light, fade, strength);
    sum.diffuse += light.diffuse * (direct * reflected.diffuse);
    sum.specular += light.specular * (direct * reflected.specular);
    sum.strength += strength;
    sum.light_count += 1.0;
}

// The three terms as they leave the surface. The environment counts as ambient light.
Terms reflected_terms(Surface surface, Terms sum) {
    if (MICROFACET) {
        vec3 V = safe_normalize(frame.eye - surface.position);
        sum.ambient = frame.ambient * surface.color + reflected_environment(surface, V);
    } else {
        if (ENVIRONMENT) sum.ambient += irradiance(surface);
        sum = phong_coefficients(surface, sum);
    }
    sum.ambient *= surface.occlusion;
    return sum;
}

// All the light that leaves the surface: its own, and what it reflects.
vec3 outgoing_light(Surface surface, Terms reflected) {
    return draw.emissive * surface.emissive_map + reflected.ambient + reflected.diffuse + reflected.specular;
}
