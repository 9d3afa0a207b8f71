// The views that show one part of the equation, or of the work, in place of the lit picture.

// Black for no light, then blue at 1, cyan at 4, green at 16, yellow at 64 and red from 256.
vec3 heat_map(float lights) {
    float t = 0.5 * log2(max(lights, 1.0));
    return min(lights, 1.0) * clamp(vec3(t - 2.0, min(t, 4.0 - t), 2.0 - t), 0.0, 1.0);
}

// Red for full detail, then around the colour wheel, shaded a little to show the shape.
vec3 lod_color(uint lod, Surface surface) {
    vec3 hue = clamp(abs(mod(float(lod) * 0.7 + vec3(0.0, 4.0, 2.0), 6.0) - 3.0) - 1.0, 0.0, 1.0);
    return hue * (0.55 + 0.45 * abs(dot(surface.normal, safe_normalize(frame.eye - surface.position))));
}

// Each fragment adds this to its pixel. Red is full after 4 fragments, green after 8 and blue after 16.
const vec4 OVERDRAW_STEP = vec4(64.0, 32.0, 16.0, 0.0) / 255.0;

vec3 debug_view(Surface surface, Terms terms) {
    if (VIEW == VIEW_AMBIENT) return tone_map(terms.ambient * frame.exposure);
    if (VIEW == VIEW_DIFFUSE) return tone_map(terms.diffuse * frame.exposure);
    if (VIEW == VIEW_SPECULAR) return tone_map(terms.specular * frame.exposure);
    if (VIEW == VIEW_ATTENUATION) return vec3(terms.strength);
    if (VIEW == VIEW_NORMALS) return 0.5 * surface.normal + 0.5;
    if (VIEW == VIEW_LIGHT_COUNT) return heat_map(terms.light_count);
    if (VIEW == VIEW_LOD) return lod_color(instance_id.z, surface);
    // The unlit and wireframe views.
    return surface.color;
}
