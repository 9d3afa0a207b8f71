// Phong's reflection model, with Blinn's halfway vector as an option. src/shading/phong.rs is its twin.
// N is the unit normal. V points to the eye and L to the light.

// The strength of the highlight, from 0 to 1. It is 1 where the surface mirrors the light straight into the eye.
float highlight(vec3 N, vec3 V, vec3 L, float shininess) {
    float alignment = BLINN_PHONG ? dot(N, safe_normalize(L + V)) : dot(V, reflect(-L, N));
    bool faces_light = BACKLIT_SPECULAR || dot(N, L) > 0.0;
    // pow(0, 0) is undefined, so zero never reaches it.
    return faces_light && alignment > 0.0 ? pow(alignment, shininess) : 0.0;
}

// Runs once for each light.
Reflectance phong(Surface surface, vec3 V, vec3 L) {
    vec3 N = surface.normal;
    float lambert = max(dot(N, L), 0.0);
    return Reflectance(vec3(lambert), vec3(highlight(N, V, L, surface.shininess)));
}

// Phong's coefficients are the same for every light, so they are factored out of the sum and applied once.
Terms phong_coefficients(Surface surface, Terms sum) {
    vec3 tint = TINT_SPECULAR ? surface.color : vec3(1.0);
    sum.ambient = sum.ambient * surface.ambient * surface.color;
    sum.diffuse = sum.diffuse * surface.diffuse * surface.color;
    sum.specular = sum.specular * surface.specular * surface.specular_map * tint;
    return sum;
}
