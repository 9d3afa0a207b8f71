#version 450
// Halves a level. A plain mean of four texels would make a small light jump as it crosses from one block to the next.
// This is the binomial filter 1 5 10 10 5 1. One bilinear read covers two of its weights along each axis.

#include "effects/bloom/bloom.glsl"

const float SIDE_OFFSET = 1.5 + 1.0 / 6.0;
const float SIDE_WEIGHT = 6.0 / 32.0, MIDDLE_WEIGHT = 20.0 / 32.0;

vec3 filter_row(float down) {
    return MIDDLE_WEIGHT * read_at(0.0, down) + SIDE_WEIGHT * (read_at(-SIDE_OFFSET, down) + read_at(SIDE_OFFSET, down));
}

void main() {
    vec3 mean = MIDDLE_WEIGHT * filter_row(0.0) + SIDE_WEIGHT * (filter_row(-SIDE_OFFSET) + filter_row(SIDE_OFFSET));
    out_color = vec4(mean, 1.0);
}
