// A .brdf file in the lit pass. Each such material has a pipeline with only its own file. MICROFACET is true for it, and
// its roughness is that of the GGX lobe that is most like the file's highlight.

#include "effects/brdf_files/table.glsl"
#include "effects/brdf_files/call.glsl"

layout(set = 1, binding = 9) uniform BrdfWords {
    vec4 brdf_words[TABLE_ROWS * WORDS_IN_A_ROW + MOST_PARAMETERS];
};

vec4 brdf_word(uint index) { return brdf_words[index]; }
uint brdf_program() { return 0u; }

EnvironmentShares file_shares(Surface surface, vec3 V) {
    FileLobes lobes = file_lobes(surface, V);
    return EnvironmentShares(lobes.mirrored, lobes.scattered);
}

// What the surface reflects of the scene's ambient light and of the environment.
vec3 file_ambient(Surface surface, vec3 V) {
    EnvironmentShares shares = file_shares(surface, V);
    vec3 radiance = ENVIRONMENT ? prefiltered_radiance(surface, V) : vec3(0.0);
    return shares.scattered * (frame.ambient + irradiance(surface)) + shares.mirrored * (frame.ambient + radiance);
}
