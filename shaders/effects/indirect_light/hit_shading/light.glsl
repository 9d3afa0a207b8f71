// Functions for the light at the point that a ray has hit. They describe the surface that `surface_of` has read last.

layout(set = 1, binding = 8) uniform samplerCube irradiance_map;

vec3 open_irradiance(vec3 N) {
    return ENVIRONMENT ? textureLod(irradiance_map, turned(N, 1.0), 0.0).rgb * scene.environment_intensity : vec3(0.0);
}

// Reads the environment from the mip level whose faces are about `texels` wide.
vec3 blurred_environment(vec3 L, float texels) {
    if (!ENVIRONMENT) return vec3(0.0);
    float level = max(log2(float(textureSize(environment, 0).x) / texels), 0.0);
    return textureLod(samplerCube(environment, linear_sampler), turned(L, 1.0), level).rgb * scene.environment_intensity;
}

// The share of the light from all around that the surface scatters.
vec3 matt_albedo(Surface surface, vec3 V) {
    return surface_has(IS_PHONG | IS_MICROFACET) ? lobes_of(surface, V).matt : vec3(0.0);
}

// The share of the light from all around that the surface mirrors.
vec3 mirror_albedo(Surface surface, vec3 V) {
#ifdef BRDF_FILES
    if (surface_has(HAS_BRDF_FILE)) return file_lobes(surface, V).mirrored;
#endif
    if (!surface_has(IS_MICROFACET)) return vec3(0.0);
    return covered_base_albedo(surface, V, surface.roughness).mirrored + clearcoat_share(V);
}

vec3 whole_albedo(Surface surface, vec3 V) {
    return min(matt_albedo(surface, V) + mirror_albedo(surface, V), 1.0);
}

// The light that the surface itself gives off. A rectangular light gives none here, since the lit pass adds its
// light and its highlight by itself.
vec3 own_light(SolidHit found) {
    Attributes at = attributes_at(found.point);
    if (surface_has(IS_UNLIT)) return min(color_and_alpha(found.point.instance.material, at).rgb, 1.0) / scene.exposure;
    return surface_has(IS_EMISSIVE) ? emitted(found.point, at.uv, found.V, vec3(0.0), false) : vec3(0.0);
}

bool is_rect_light(uint leaf) {
    return (SCENE_FLAGS & IS_RECT_LIGHT) != 0u && light_nodes[leaf].rect != NOTHING;
}

// Whether a leaf of the light BVH is one of the scene's lights. The light of the other leaves comes from the probes.
bool is_in_lit_pass(uint leaf) {
    return light_nodes[leaf].kind == PUNCTUAL_LIGHT || is_rect_light(leaf);
}

// `sample_leaf` for a light that is in the lit pass. It lets the driver remove the code for area lights from a
// scene that has no rectangles.
LightSample sample_lit_pass_light(uint leaf, float chance, vec3 P, vec2 u) {
    LightSample found = NO_LIGHT_SAMPLE;
    if (chance > 0.0 && is_kind(light_nodes[leaf].kind, PUNCTUAL_LIGHT)) found = sample_punctual_light(leaf, chance, P, u);
    if (chance > 0.0 && is_rect_light(leaf)) found = sample_area_light(leaf, chance, P, u);
    return found;
}

vec3 unless_shadowed(vec3 reflected, LightSample light, Contact contact) {
    if (!(brightest(reflected) > 0.0) || light.distance <= 0.0) return vec3(0.0);
    return reflected * light_let_through(trace(shadow_ray_from(contact, light.shadow_direction, light.distance, LETS_LAMPLIGHT_THROUGH)));
}

// What a surface reflects of one of the scene's lights, chosen at random. The surface is taken to be matt.
vec3 light_on_matt(Surface surface, Contact contact, vec3 albedo, inout Sequence sequence) {
    float chance;
    uint leaf = choose_light(surface.position, surface.normal, next_pair(sequence).x, chance);
    LightSample light = sample_lit_pass_light(leaf, chance, surface.position, next_pair(sequence));
    return unless_shadowed(albedo * light.diffuse * max(dot(surface.normal, light.L), 0.0), light, contact);
}

// The probes' light on a surface.
ProbeLight probe_light_on(Surface surface, SolidHit found) {
    vec3 open = open_irradiance(surface.normal);
    return probe_light(surface.position, found.contact.facet_normal, surface.normal, found.V, open, false);
}
