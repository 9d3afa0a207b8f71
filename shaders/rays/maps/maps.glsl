// The materials' maps. Only their first mip level is read: a pixel's many samples average the texels by themselves.

#include "resources/map_numbers.glsl"
#ifdef ATLAS
#include "rays/maps/atlas.glsl"
#else
#include "rays/maps/texture_arrays.glsl"
#endif

// MAPS has the bits of all the scene's materials together.
bool has_map(uint material, uint map) {
    return (MAPS >> map & 1u) != 0u && (materials[material].map_bits >> map & 1u) != 0u;
}

// `uv` holds the mesh's two sets of texture coordinates.
vec2 map_uv(TracedMap map, vec4 uv) {
    return vec3(map.reads_second_uv != 0u ? uv.zw : uv.xy, 1.0) * map.uv_transform;
}

vec4 sample_map(TracedMap map, vec4 uv) {
    return filter_texels(map.place, map_uv(map, uv));
}

// White where the material has no such map.
vec4 read_map(uint material, uint map, vec4 uv) {
    return has_map(material, map) ? sample_map(materials[material].maps[map], uv) : vec4(1.0);
}
