#version 450
// Doubles a level smoothly, and blends it over the next larger one.

#include "effects/bloom/bloom.glsl"

void main() {
    vec3 mean = 0.25 * (read_at(-0.5, -0.5) + read_at(0.5, -0.5) + read_at(-0.5, 0.5) + read_at(0.5, 0.5));
    out_color = vec4(mean, 1.0) * bloom_step.weight;
}
