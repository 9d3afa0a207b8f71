// The light that a path's ray runs into by itself: the environment, the background, and whatever glows.

// What the path remembers of its last bounce. Multiple importance sampling needs it, to share the light with
// `sample_light`.
struct LastBounce {
    vec3 position;
    vec3 normal;
    float pdf; // 0 for the camera, and wherever sampling the lights could not have found this direction
};

// A colour that the lit pass shows as it is. Alpha keeps it from the tone map, as in effects/tone_mapping/output.glsl.
vec4 shown_as_it_is(vec3 color) {
    vec3 light = clamp(color, 0.0, 1.0) / scene.exposure;
    return vec4(light, 1.0);
}

// `light_from_sky` and `light_from_surface` return an alpha of 1 for a colour that skips the tone map, and otherwise 0.
// `is_in_view` holds until the path is first reflected.
vec4 light_from_sky(vec3 L, LastBounce last, bool is_in_view) {
    if (is_in_view && pass.shows_environment == 0u) return shown_as_it_is(pass.background);
    if (!ENVIRONMENT) return vec4(0.0);
    float light_pdf = 0.0;
    if (last.pdf > 0.0 && is_sampled(ENVIRONMENT_LIGHT)) {
        light_pdf = chance_of_light(scene.environment_leaf, last.position, last.normal) * environment_pdf(L);
    }
    return vec4(environment_radiance(L) * bounce_weight(last.pdf, light_pdf), 0.0);
}

// A marker has its light's hue, at full brightness.
vec3 marker_color(Light light) {
    vec3 color = brightest(light.diffuse) > 0.0 ? light.diffuse : light.specular;
    if (brightest(color) <= 0.0) color = light.ambient;
    return color / brightest(color);
}

vec4 light_from_surface(MeshPoint point, uint triangle, Attributes at, vec3 P, vec3 V, LastBounce last, bool is_in_view) {
    TracedInstance instance = point.instance;
    vec4 found = vec4(0.0);
    if (has_any(instance.flags, IS_MARKER)) found = shown_as_it_is(marker_color(lights[instance.light]));
    if (has_any(instance.flags, IS_UNLIT)) {
        found = shown_as_it_is(color_and_alpha(instance.material, at).rgb);
        found.a = is_in_view ? 1.0 : 0.0;
    }
    if (has_any(instance.flags, GLOWS)) {
        found.rgb = emitted(point, at.uv, V, last.position, !is_in_view);
        if (last.pdf > 0.0) {
            float pdf = area_light_pdf(point, cell_at(point, triangle), -V, distance(P, last.position));
            found.rgb *= bounce_weight(last.pdf, pdf * chance_of_light(instance.light, last.position, last.normal));
        }
    }
    return found;
}
