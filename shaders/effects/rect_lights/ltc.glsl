// Linearly transformed cosines (LTC; Heitz, Dupuy, Hill and Neubelt, 2016). src/shading/ltc.rs is the twin.
// The integral of a cosine over a polygon has a closed form. A BRDF's lobe has none, but one matrix makes that lobe
// nearly a cosine. So the polygon is put through the same matrix, and the cosine is integrated in place of the lobe.

// A rectangle, with its centre measured from the point that it lights.
struct Patch {
    vec3 center;
    vec3 half_width;
    vec3 half_height;
};

// How a patch appears to one lobe.
struct PatchInLobe {
    float share;    // how much of the lobe it covers, from 0 to 1
    float width;    // the share that it would cover if the lobe were turned to face it
    vec3 L;         // towards the middle of the part that it covers
    float strength; // of a directional light from there that covers as much of the lobe
};

// One edge's part in Lambert's formula: the angle that it spans, along the normal of the plane that it sweeps.
vec3 edge_integral(vec3 from, vec3 to) {
    vec3 a = safe_normalize(from), b = safe_normalize(to);
    vec3 sine = cross(a, b - a);
    // A small light's edges nearly cancel, and a GPU's acos is too coarse for that. This is the series of angle / sine.
    float x = 1.0 - dot(a, b);
    if (x < 0.1) return sine * (1.0 + x * (1.0 / 3.0 + x * (2.0 / 15.0 + x * (2.0 / 35.0))));
    return safe_normalize(sine) * acos(max(1.0 - x, -1.0));
}

// `edge_integral` for the part of the edge that is above the horizon. It notes where the edge rises or sets.
vec3 clipped_edge_integral(vec3 from, vec3 to, inout vec3 rises_at, inout vec3 sets_at) {
    bool starts_above = from.z > 0.0, ends_above = to.z > 0.0;
    vec3 crossing = starts_above == ends_above ? vec3(0.0) : mix(from, to, from.z / (from.z - to.z));
    if (!starts_above && ends_above) rises_at = crossing;
    if (starts_above && !ends_above) sets_at = crossing;
    return edge_integral(starts_above ? from : crossing, ends_above ? to : crossing);
}

// The vector form factor of a parallelogram, as far as it lies above z = 0. Its z is the integral of the cosine.
vec3 form_factor(vec3 center, vec3 across, vec3 up) {
    vec3 a = center - across - up, b = center - across + up, c = center + across + up, d = center + across - up;
    vec3 rises_at = vec3(0.0), sets_at = vec3(0.0);
    vec3 sum = clipped_edge_integral(a, b, rises_at, sets_at);
    sum += clipped_edge_integral(b, c, rises_at, sets_at);
    sum += clipped_edge_integral(c, d, rises_at, sets_at);
    sum += clipped_edge_integral(d, a, rises_at, sets_at);
    // Where the horizon has cut the polygon, one more edge along the horizon closes it.
    sum += edge_integral(sets_at, rises_at);
    return sum / (2.0 * PI);
}

// `to_cosine` takes directions in the world to the space in which the lobe is a cosine about +Z.
PatchInLobe in_lobe(Patch part, mat3 to_cosine) {
    vec3 covered = form_factor(to_cosine * part.center, to_cosine * part.half_width, to_cosine * part.half_height);
    float width = length(covered);
    vec3 middle = inverse(to_cosine) * safe_normalize(covered);
    // The matrix changes solid angles by this factor there.
    float stretch = length(middle);
    float jacobian = max(determinant(to_cosine) * stretch * stretch * stretch, TINY);
    return PatchInLobe(max(covered.z, 0.0), min(width, 1.0), safe_normalize(middle), width / jacobian);
}

// The fit gives the right total for the lobe, which is its `albedo`, but it can be very wrong in a single direction. So
// the less of the lobe a patch covers, the more weight the BRDF itself gets. `at_middle` is the BRDF's reflectance for
// `seen.L`.
vec3 lobe_integral(PatchInLobe seen, vec3 albedo, vec3 at_middle) {
    return mix(seen.strength * at_middle, seen.share * albedo, seen.width * seen.width);
}

// The correction in `lobe_integral` is more accurate for small patches, so a light is split into four.
Patch quarter(Patch whole, uint index) {
    vec2 side = vec2(index & 1u, index >> 1u) - 0.5;
    vec3 center = whole.center + side.x * whole.half_width + side.y * whole.half_height;
    return Patch(center, 0.5 * whole.half_width, 0.5 * whole.half_height);
}
