// A material's descriptor set: its textures, and the numbers that are not push constants.

#include "resources/map_numbers.glsl"

layout(set = 1, binding = COLOR_MAP) uniform sampler2D color_map;
layout(set = 1, binding = ALPHA_MAP) uniform sampler2D alpha_map;
layout(set = 1, binding = SPECULAR_MAP) uniform sampler2D specular_map;
layout(set = 1, binding = EMISSIVE_MAP) uniform sampler2D emissive_map;
layout(set = 1, binding = NORMAL_MAP) uniform sampler2D normal_map;
layout(set = 1, binding = METALLIC_MAP) uniform sampler2D metallic_map;
layout(set = 1, binding = ROUGHNESS_MAP) uniform sampler2D roughness_map;
layout(set = 1, binding = OCCLUSION_MAP) uniform sampler2D occlusion_map;

layout(set = 1, binding = 8) uniform MapSettings {
    mat2x3 uv_transforms[8]; // each map's scale, rotation and offset
    float alpha_cutoff;
    float bump_strength;
    float occlusion_strength;
} map_settings;

bool has_map(uint map) {
    return (MAPS >> map & 1u) != 0u;
}

// `uv` holds the mesh's two sets of texture coordinates.
vec2 uv_for(uint map, vec4 uv) {
    return (SECOND_UV_MAPS >> map & 1u) != 0u ? uv.zw : uv.xy;
}

vec2 map_uv(uint map, vec4 uv) {
    return vec3(uv_for(map, uv), 1.0) * map_settings.uv_transforms[map];
}

// White where the material has no such map.
vec4 read_map(uint map, sampler2D image, vec4 uv) {
    return has_map(map) ? texture(image, map_uv(map, uv)) : vec4(1.0);
}

// The colour texture, with the alpha map's alpha multiplied in.
vec4 read_color_and_alpha(vec4 uv) {
    return read_map(COLOR_MAP, color_map, uv) * vec4(1.0, 1.0, 1.0, read_map(ALPHA_MAP, alpha_map, uv).a);
}
