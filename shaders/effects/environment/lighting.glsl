// Image-based lighting: light from every direction, summed beforehand by the other shaders in this folder.
// src/shading/environment.rs is its twin.

layout(set = 0, binding = 8) uniform samplerCube irradiance_map;
layout(set = 0, binding = 9) uniform samplerCube specular_chain;
layout(set = 0, binding = 10) uniform sampler2D split_sum_table;

vec3 read_environment(samplerCube map, vec3 direction, float level) {
    float c = frame.environment_cos, s = frame.environment_sin;
    direction.xz = mat2(c, s, -s, c) * direction.xz;
    return textureLod(map, direction, level).rgb * frame.environment_intensity;
}

// The mean of the light that falls on the surface, weighted by N.L.
vec3 irradiance(Surface surface) {
    if (!ENVIRONMENT) return vec3(0.0);
    return read_environment(irradiance_map, surface.normal, 0.0) * transmittance_from_sky(surface.position, surface.normal);
}

// The mean of the light within the highlight's lobe. Each mip level is for a rougher surface.
vec3 prefiltered_radiance(Surface surface, vec3 V) {
    float alpha = ggx_alpha(surface.roughness), last = float(textureQueryLevels(specular_chain) - 1);
    // A wide lobe leans from the mirror direction towards the normal.
    vec3 R = mix(reflect(-V, surface.normal), surface.normal, alpha * alpha);
    // Where the normal turns quickly, one pixel mirrors many texels. Reading only one of them would make the pixel
    // sparkle.
    float texels = surface.normal_spread * float(textureSize(specular_chain, 0).x);
    float level = max(last * surface.roughness * (2.0 - surface.roughness), log2(clamp(texels, 1.0, 4.0)));
    return read_environment(specular_chain, R, level) * transmittance_in_lobe(surface.position, R, surface.roughness);
}

// The BRDF's integral is f0 x result.x + result.y. Multiplying it by `prefiltered_radiance` is Karis's split sum.
vec2 split_sum(Surface surface, vec3 V) {
    return textureLod(split_sum_table, vec2(abs(dot(surface.normal, V)), surface.roughness), 0.0).xy;
}

// How much a surface reflects of the light that comes from all around.
struct EnvironmentShares {
    vec3 mirrored;  // of the light within the highlight's lobe
    vec3 scattered; // of the irradiance
};

// For a metallic-roughness surface. `table` is its split sum.
EnvironmentShares environment_shares(Surface surface, vec2 table) {
    vec3 f0 = vec3(DIELECTRIC_F0), single = mix(f0, surface.color, surface.metallic) * table.x + table.y;
    vec3 multiple = multiple_scattering(f0, table);
    vec3 dielectric = multiple + surface.color * (1.0 - (f0 * table.x + table.y) - multiple);
    vec3 scattered = mix(dielectric, multiple_scattering(min(surface.color, 1.0), table), surface.metallic);
    return EnvironmentShares(single, scattered);
}

// All that a metallic-roughness surface reflects of the environment.
vec3 reflected_environment(Surface surface, vec3 V) {
    if (!ENVIRONMENT) return vec3(0.0);
    EnvironmentShares shares = environment_shares(surface, split_sum(surface, V));
    return shares.mirrored * prefiltered_radiance(surface, V) + shares.scattered * irradiance(surface);
}
