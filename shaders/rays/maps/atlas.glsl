// For a device on which an invocation cannot choose its own texture. All the maps are copied into one image, the atlas.
// A sampler would wrap at the atlas's edge and not at the map's, so the filter is written out here.

layout(set = 0, binding = 8) uniform texture2DArray atlas;

// A map's options.
const uint CLAMPS_U = 0x1, CLAMPS_V = 0x2, MIRRORS_U = 0x4, MIRRORS_V = 0x8, TAKES_NEAREST = 0x10, IS_SRGB = 0x20;

struct AtlasMap {
    vec2 corner; // in texels
    vec2 size;
    uint options;
    uint layer;
};

vec2 two_halves(uint word) {
    return vec2(word & 0xffffu, word >> 16);
}

// From a texel's place, which may lie outside the map, to its place in the atlas.
ivec2 place_in_atlas(AtlasMap map, vec2 texel) {
    vec2 size = map.size;
    bvec2 clamps = notEqual(map.options & uvec2(CLAMPS_U, CLAMPS_V), uvec2(0));
    bvec2 mirrors = notEqual(map.options & uvec2(MIRRORS_U, MIRRORS_V), uvec2(0));
    vec2 center = texel + 0.5;
    vec2 wrapped = mix(mod(center, size), size - abs(mod(center, 2.0 * size) - size), mirrors);
    return ivec2(map.corner + clamp(mix(wrapped, center, clamps), vec2(0.0), size - 0.5));
}

vec4 read_texel(AtlasMap map, int x, int y) {
    return texelFetch(atlas, ivec3(x, y, map.layer), 0);
}

vec4 filter_texels(uvec3 place, vec2 uv) {
    AtlasMap map = AtlasMap(two_halves(place.x), two_halves(place.y), place.z & 0xffffu, place.z >> 16);
    vec2 at = uv * map.size - 0.5;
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
