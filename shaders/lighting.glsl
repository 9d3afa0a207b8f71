// The lighting equation. Everything else decides only which triangles and lights reach it.
// src/shading/ holds the same equation for the CPU.
//
// P is the point being lit and N its unit normal. V points to the eye and L to the light.

// What lights give to a point, before the material takes its share.
struct Terms {
    vec3 ambient;
    vec3 diffuse;
    vec3 specular;
    float strength; // attenuation x cone, for the attenuation view
};

// Light fades with distance d. The window takes it smoothly to nothing at the light's range.
float attenuation(Light light, float d) {
    float x = d * light.inverse_range;
    float window = max(1.0 - (x * x) * (x * x), 0.0);
    return window * window / max(dot(light.attenuation, vec3(1.0, d, d * d)), TINY);
}

// 1 inside a spotlight's inner cone, 0 outside its outer cone, and a ramp between the two.
float cone(Light light, vec3 L) {
    float edge = max(light.cos_inner - light.cos_outer, 1e-6);
    return clamp((dot(-L, light.direction) - light.cos_outer) / edge, 0.0, 1.0);
}

// How squarely the surface mirrors the light into the eye.
float highlight(vec3 N, vec3 V, vec3 L, float shininess) {
    float alignment = BLINN_PHONG ? dot(N, unit(L + V)) : dot(V, reflect(-L, N));
    bool faces_light = BACKLIT_SPECULAR || dot(N, L) > 0.0;
    // pow(0, 0) is undefined, so zero never reaches it.
    return faces_light && alignment > 0.0 ? pow(alignment, shininess) : 0.0;
}

// `mesh_normal` is N before any normal map. Only the shadow needs it.
void add_light(inout Terms sum, Light light, vec3 P, vec3 N, vec3 V, vec3 mesh_normal) {
    vec3 L = -light.direction;
    float fade = 1.0;
    if (light.kind != DIRECTIONAL) {
        vec3 to_light = light.position - P;
        float d = max(length(to_light), TINY);
        L = to_light * (1.0 / d);
        fade = attenuation(light, d);
    }
    float strength = light.kind == SPOT ? fade * cone(light, L) : fade;
    float direct = strength > 0.0 ? strength * shadow(light, P, mesh_normal, L) : 0.0;

    sum.ambient += light.ambient * (light.cone_masks_ambient != 0u ? strength : fade);
    sum.diffuse += light.diffuse * (direct * max(dot(N, L), 0.0));
    sum.specular += light.specular * (direct * highlight(N, V, L, draw.shininess));
    sum.strength += strength;
}

// The material's share of each term. Their sum, with the emissive colour, is the pixel.
Terms reflected(Terms light, vec3 surface, vec3 gloss) {
    return Terms(
        (light.ambient + frame.ambient) * draw.ambient * surface,
        light.diffuse * draw.diffuse * surface,
        light.specular * draw.specular * gloss * (TINT_SPECULAR ? surface : vec3(1.0)),
        light.strength);
}
