// The probes stand in an even grid, and each has a small square in two atlases. A square holds all directions, by
// octahedral mapping. Its outer texels lie on the very edge of the map, so filtering gives a neighbouring square's
// texels a weight of 0. But 0 times NaN is NaN, so the squares beyond the last probe are written too.

const uint PROBES_PER_ROW = 64, PROBE_ROWS = 32;
const uint IRRADIANCE_SIDE = 7, DISTANCE_SIDE = 23;
// A probe lights only the cells around it, so it looks for walls no farther than this. The unit is one cell, as for all
// of a probe's distances.
const float FARTHEST_WALL = 1.8;

// These take the place of a probe's alpha. A probe that gets no light, and sees mostly backs, may be inside a large
// double-sided object. But it may also be in a dark room.
const float INSIDE = -1.0, MAYBE_INSIDE = -0.25;

vec3 probe_position(uint probe) {
    uvec3 count = uvec3(indirect.probes_per_axis);
    uvec3 place = uvec3(probe % count.x, probe / count.x % count.y, probe / (count.x * count.y));
    return indirect.first_probe + vec3(place) * indirect.probe_spacing;
}

uint probe_at(vec3 place) {
    return uint(place.x + indirect.probes_per_axis.x * (place.y + indirect.probes_per_axis.y * place.z));
}

uvec2 square_of(uint probe) {
    return uvec2(probe % PROBES_PER_ROW, probe / PROBES_PER_ROW);
}

// Where the texel with this number, counted row by row within the probe's square, lies in the atlas.
ivec2 texel_in_atlas(uint probe, uint texel, uint side) {
    return ivec2(square_of(probe) * side + uvec2(texel % side, texel / side));
}

vec3 direction_of_texel(uint texel, uint side) {
    return from_octahedral(vec2(texel % side, texel / side) * (2.0 / float(side - 1u)) - 1.0);
}

// The inverse of `direction_of_texel`: the texture coordinates for a point of the probe's octahedral map.
vec2 uv_in_atlas(uint probe, vec2 octahedral, uint side) {
    vec2 within_square = (0.5 + (0.5 + 0.5 * octahedral) * float(side - 1u)) / float(side);
    return (vec2(square_of(probe)) + within_square) / vec2(PROBES_PER_ROW, PROBE_ROWS);
}
