// The fog's volume has a column of texels for each of a grid of rays from the eye. A ray's way through the fog is cut
// into slices, and each texel holds all the light that is scattered towards the eye up to the end of its slice.

const int FOG_SLICES = 40;
// Behind this optical depth, less than a hundred-thousandth of the light reaches the eye.
const float DEEPEST = 12.0;

// Slices grow longer with their distance from the eye, as what is in them looks smaller.
struct Slicing {
    vec2 span;
    float offset; // it is added to each distance, so that the slices at the eye do not get too short
    float growth; // log2 of the ratio of each slice's length to the length of the one before it
};

Slicing slicing_along(vec3 direction) {
    vec2 span = span_in_fog(frame.eye, direction, ENDLESS);
    span.y = min(span.y, span.x + DEEPEST / fog.density);
    float offset = max((span.y - span.x) / 8.0, TINY);
    return Slicing(span, offset, log2((span.y + offset) / (span.x + offset)) / float(FOG_SLICES));
}

// Where this many slices end.
float distance_after(Slicing slicing, float slices) {
    return (slicing.span.x + slicing.offset) * exp2(slicing.growth * slices) - slicing.offset;
}

// The inverse.
float slices_before(Slicing slicing, float distance) {
    return log2((distance + slicing.offset) / (slicing.span.x + slicing.offset)) / max(slicing.growth, 1e-9);
}
