// Values that are too costly to work out for each pixel are looked up in tables, by N.V and roughness.
// scripts/fit_tables.py makes the tables, and src/shading/tables.rs is this file's twin.

layout(set = 0, binding = 11) uniform texture2DArray brdf_tables;
// A device may offer a stage only 16 samplers, so all the images that are read in this way share one sampler.
layout(set = 0, binding = 12) uniform sampler linear_sampler;

const float TABLE_SIDE = 32.0;
const float LTC_TABLE = 0.0, ALBEDO_TABLE = 1.0;

vec4 look_up(float table, float NdotV, float roughness) {
    // The square root gives more entries to grazing angles, where the numbers change fastest.
    vec2 at = vec2(sqrt(abs(NdotV)), roughness);
    vec2 between_centers = (at * (TABLE_SIDE - 1.0) + 0.5) / TABLE_SIDE;
    return textureLod(sampler2DArray(brdf_tables, linear_sampler), vec3(between_centers, table), 0.0);
}

// The share of light from all directions that the GGX lobe sends to the eye is f0 x result.x + result.y.
vec2 ggx_albedo(float NdotV, float roughness) {
    return look_up(ALBEDO_TABLE, NdotV, roughness).xy;
}

// The share of light from all directions that a white sheen sends to the eye.
float sheen_albedo(float NdotV, float roughness) {
    return look_up(ALBEDO_TABLE, NdotV, roughness).z;
}

// The BRDF leaves out light that hits a second microfacet. This adds that light, by the method of Fdez-Aguera (2019).
vec3 multiple_scattering(vec3 f0, vec2 table) {
    vec3 mean_fresnel = f0 + (1.0 - f0) / 21.0;
    vec3 again = mean_fresnel * (1.0 - table.x - table.y);
    return (f0 * table.x + table.y) * again / (1.0 - again);
}
