// The materials' maps. Not every device lets each invocation choose its own texture, so all of them are copied into one
// image, the atlas. A sampler would wrap at the atlas's edge and not at the map's, so the filter is written out here.
// There are no mip levels: a pixel's many samples average the texels by themselves.

layout(set = 0, binding = 8) uniform texture2DArray atlas;

#include "resources/map_numbers.glsl"

// A map's options.
const uint CLAMPS_U = 0x1, CLAMPS_V = 0x2, MIRRORS_U = 0x4, MIRRORS_V = 0x8;
const uint TAKES_NEAREST = 0x10, READS_SECOND_UV = 0x20, IS_SRGB = 0x40;

// MAPS has the bits of all the scene's materials together.
bool has_map(uint material, uint map) {
    return (MAPS >> map & 1u) != 0u && (materials[material].map_bits >> map & 1u) != 0u;
}

// `uv` holds the mesh's two sets of texture coordinates.
vec2 map_uv(TracedMap map, vec4 uv) {
    return vec3((map.options & READS_SECOND_UV) != 0u ? uv.zw : uv.xy, 1.0) * map.uv_transform;
}

vec2 two_halves(uint word) {
    return vec2(word & 0xffffu, word >> 16);
}

// From a texel's place, which may lie outside the map, to its place in the atlas.
ivec2 place_in_atlas(TracedMap map, vec2 texel) {
    vec2 size = two_halves(map.size);
    bvec2 clamps = notEqual(map.options & uvec2(CLAMPS_U, CLAMPS_V), uvec2(0));
    bvec2 mirrors = notEqual(map.options & uvec2(MIRRORS_U, MIRRORS_V), uvec2(0));
    vec2 center = texel + 0.5;
    vec2 wrapped = mix(mod(center, size), size - abs(mod(center, 2.0 * size) - size), mirrors);
    return ivec2(two_halves(map.corner) + clamp(mix(wrapped, center, clamps), vec2(0.0), size - 0.5));
}

vec4 read_texel(TracedMap map, int x, int y) {
    return texelFetch(atlas, ivec3(x, y, map.layer), 0);
}

vec4 bilinear(TracedMap map, vec4 uv) {
    vec2 at = map_uv(map, uv) * two_halves(map.size) - 0.5;
    vec2 share = (map.options & TAKES_NEAREST) != 0u ? step(0.5, fract(at)) : fract(at);
    vec4 weights = vec4(1.0 - share.x, share.x, 1.0 - share.x, share.x) * vec4(1.0 - share.yy, share.yy);

    ivec2 first = place_in_atlas(map, floor(at)), second = place_in_atlas(map, floor(at) + 1.0);
    mat4 texels = mat4(
        read_texel(map, first.x, first.y), read_texel(map, second.x, first.y),
        read_texel(map, first.x, second.y), read_texel(map, second.x, second.y));
    if ((map.options & IS_SRGB) != 0u) {
        for (int i = 0; i < 4; i++) texels[i].rgb = decode_srgb(texels[i].rgb);
    }
    return texels * weights;
}

// White where the material has no such map.
vec4 read_map(uint material, uint map, vec4 uv) {
    return has_map(material, map) ? bilinear(materials[material].maps[map], uv) : vec4(1.0);
}
