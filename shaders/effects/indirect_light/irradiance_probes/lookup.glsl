// The light at a point, blended from the eight probes around it. This is the heart of DDGI (Majercik and others, 2019):
// each probe knows how far the walls are, so one that lies behind a wall is left out, and its light does not leak.

#extension GL_EXT_control_flow_attributes : require

// For each normal, the mean of the light that falls on it. Alpha is the share of that view which is open sky.
// It is negative for a probe that is inside something: see grid.glsl.
layout(set = INDIRECT_SET, binding = 37) uniform texture2D probe_irradiance;
// For each direction, the distance to the nearest surface, and its square.
layout(set = INDIRECT_SET, binding = 38) uniform texture2D probe_distances;

// The point is moved off its surface by these shares of a cell. Otherwise that surface would hide the point from the
// probes.
const float NORMAL_BIAS = 0.08, VIEW_BIAS = 0.08;
// Beyond the grid there is only flat ground. The probes give way to the open sky over this many cells.
const float CELLS_TO_FADE = 3.0;

// The probes behind a surface are asked only if those in front of it have less weight than this in all.
const float ENOUGH_WEIGHT = 0.02;
// If all eight probes together have less weight than this, the light is partly a guess.
const float SURE_WEIGHT = 0.003;

vec4 read_probe_irradiance(uint probe, vec2 octahedral) {
    return textureLod(sampler2D(probe_irradiance, linear_sampler), uv_in_atlas(probe, octahedral, IRRADIANCE_SIDE), 0.0);
}

// Estimates whether the probe sees a point, as a variance shadow map does. The probe knows the mean and the variance of
// the distances in that direction. Chebyshev's inequality then gives an upper bound for the share of those distances
// that reach as far as the point.
float probe_visibility(uint probe, vec3 from_probe) {
    vec2 uv = uv_in_atlas(probe, to_octahedral(from_probe), DISTANCE_SIDE);
    vec2 moments = textureLod(sampler2D(probe_distances, linear_sampler), uv, 0.0).xy;
    float variance = max(moments.y - moments.x * moments.x, 3e-3);
    float beyond = max(length(from_probe) - moments.x, 0.0);
    float bound = variance / (variance + beyond * beyond);
    // The bound is usually too high, so it is cubed, and very small values become 0. Sunlight is so bright that a leak
    // would show even at a visibility of a thousandth.
    return max(bound * bound * bound - 0.02, 0.0);
}

struct ProbeLight {
    vec3 irradiance;
    // For a rough reflection: the light from the scene along R, and in alpha how much of the environment that hides.
    vec4 radiance;
    float confidence; // 1 where probes see the point, and 0 where the light is only a guess
};

// The probes are far too blurred for a mirror. Where R sees mostly sky, the prefiltered environment does better.
vec4 rough_reflection(vec4 along_R, float within_grid) {
    float hidden = within_grid * (1.0 - smoothstep(0.4, 0.9, along_R.a));
    return hidden * vec4(along_R.rgb / indirect.exposure, 1.0);
}

// The cell of the grid that a point lies in.
struct Cell {
    vec3 first_corner;
    vec3 within;     // the point's place in it, from 0 to 1 along each axis
    vec3 shape;      // the lengths of its sides, as shares of the longest
    float in_grid;   // 1, or less for a point that lies beyond the grid
};

Cell cell_around(vec3 P) {
    vec3 unclamped = (P - indirect.first_probe) / indirect.probe_spacing;
    vec3 place = clamp(unclamped, vec3(0.0), indirect.probes_per_axis - 1.0);
    vec3 first_corner = min(floor(place), indirect.probes_per_axis - 2.0);
    float in_grid = 1.0 - smoothstep(0.0, CELLS_TO_FADE, distance(unclamped, place));
    return Cell(first_corner, place - first_corner, indirect.probe_spacing / indirect.cell_size, in_grid);
}

// The eye cannot be inside an object. So if the probe nearest to it may be inside one, such probes are in a dark room.
bool is_eye_in_the_dark() {
    Cell cell = cell_around(indirect.eye);
    float alpha = read_probe_irradiance(probe_at(cell.first_corner + round(cell.within)), vec2(0.0)).a;
    return alpha < 0.5 * MAYBE_INSIDE;
}

// The low three bits of the number are the corner's x, y and z.
vec3 corner_of(int number) {
    return vec3(number & 1, number >> 1 & 1, number >> 2 & 1);
}

// How far a corner is in front of the surface, in cells.
float height_of(vec3 corner, Cell cell, vec3 mesh_normal) {
    return dot((corner - cell.within) * cell.shape, mesh_normal) + NORMAL_BIAS;
}

// A weighted sum of what some probes hold.
struct Blend {
    vec3 along_N;
    vec4 along_R;
    float weight;
};

const Blend NO_BLEND = Blend(vec3(0.0), vec4(0.0), 0.0);

void add(inout Blend sum, float weight, vec3 along_N, vec4 along_R) {
    sum = Blend(sum.along_N + weight * along_N, sum.along_R + weight * along_R, sum.weight + weight);
}

// The corners that are yet to be asked are kept as bits. The low byte is a first pass, over the corners in front of the
// surface. They are usually four, and they are usually enough. In a crevice they may all be hidden, so the high byte is
// a second pass, over all eight.
const uint SECOND_PASS = 0xff00u;
// This allows both passes in the point's own cell, and the second pass in three more cells.
const int MOST_PROBES_TO_ASK = 16 + 3 * 8;

// `open` is the environment's irradiance for N, where nothing is in its way.
ProbeLight probe_light(vec3 P, vec3 mesh_normal, vec3 N, vec3 V, vec3 open, bool wants_radiance) {
    Cell cell = cell_around(P + indirect.cell_size * (NORMAL_BIAS * mesh_normal + VIEW_BIAS * V));
    vec2 N_on_map = to_octahedral(N), R_on_map = to_octahedral(reflect(-V, N));

    uint to_ask = SECOND_PASS;
    for (int number = 0; number < 8; number++) {
        if (height_of(corner_of(number), cell, mesh_normal) > 0.0) to_ask |= 1u << number;
    }

    float least_alpha = 0.5 * (is_eye_in_the_dark() ? INSIDE : MAYBE_INSIDE);
    Blend seen = NO_BLEND, guessed = NO_BLEND;
    float weight_in_front = 0.0, cells_moved = 0.0;
    [[dont_unroll]] for (int asked = 0; asked < MOST_PROBES_TO_ASK; asked++) {
        int number = findLSB(to_ask);
        to_ask &= to_ask - 1u;
        bool is_first_pass = number < 8;
        vec3 corner = corner_of(number);
        uint probe = probe_at(cell.first_corner + corner);
        vec4 along_N = read_probe_irradiance(probe, N_on_map);
        vec4 along_R = wants_radiance ? read_probe_irradiance(probe, R_on_map) : vec4(0.0);

        // Each factor falls smoothly to 0 where its probe is left out, so no seam shows.
        vec3 nearness = max(1.0 - abs(cell.within - corner), 1e-3);
        float trilinear = along_N.a < least_alpha ? 0.0 : nearness.x * nearness.y * nearness.z;
        float in_front = min(2.0 * height_of(corner, cell, mesh_normal), 1.0);
        // The second pass only makes up the weight that the first has not found. Another cell can only give a guess.
        float missing_weight = cells_moved == 0.0 ? ENOUGH_WEIGHT - weight_in_front : 0.0;
        float pass_weight = is_first_pass ? in_front : missing_weight;
        add(seen, trilinear * pass_weight * probe_visibility(probe, (cell.within - corner) * cell.shape), along_N.rgb, along_R);
        // Where no probe sees the point, the darkest are the best guess. A crevice is dark, and a guess must not leak light.
        float brightness = mean_of(along_N.rgb) + 1e-4;
        if (!is_first_pass) add(guessed, trilinear / (brightness * brightness), along_N.rgb, along_R);

        if (is_first_pass) weight_in_front = seen.weight;
        if (to_ask == 0u && guessed.weight == 0.0) {
            // All eight probes are inside an object, as happens under a large ball. The guess then comes from a cell
            // that is nearer to the eye.
            cells_moved += 1.0;
            cell = cell_around(P + cells_moved * indirect.cell_size * V);
            to_ask = SECOND_PASS;
        }
        if (to_ask == 0u || (to_ask == SECOND_PASS && weight_in_front >= ENOUGH_WEIGHT)) break;
    }

    float confidence = min(seen.weight / SURE_WEIGHT, 1.0);
    float of_seen = confidence / max(seen.weight, TINY), of_guessed = (1.0 - confidence) / max(guessed.weight, TINY);
    vec3 irradiance = (of_seen * seen.along_N + of_guessed * guessed.along_N) / indirect.exposure;
    vec4 along_R = of_seen * seen.along_R + of_guessed * guessed.along_R;
    return ProbeLight(mix(open, irradiance, cell.in_grid), rough_reflection(along_R, cell.in_grid), confidence);
}
