// The rasteriser's own textures and samplers. `nonuniformEXT` tells the driver that neighbouring invocations may choose
// different ones.

#extension GL_EXT_nonuniform_qualifier : require

layout(constant_id = 95) const uint TEXTURE_SLOTS = 1;
layout(constant_id = 96) const uint SAMPLER_SLOTS = 1;
layout(set = 0, binding = 14) uniform texture2D map_textures[TEXTURE_SLOTS];
layout(set = 0, binding = 15) uniform sampler map_samplers[SAMPLER_SLOTS];

// `place` holds the texture's slot and the sampler's.
vec4 filter_texels(uvec3 place, vec2 uv) {
    return textureLod(nonuniformEXT(sampler2D(map_textures[nonuniformEXT(place.x)], map_samplers[nonuniformEXT(place.y)])), uv, 0.0);
}
