// What every inputs.glsl can use. Exercises that users have written depend on these names, and on no others.

uint tealight_random_state;

// A random number from `low` to `high`. Each one is a hash of the one before, by O'Neill's PCG.
float between(float low, float high) {
    uint state = tealight_random_state * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    tealight_random_state = (word >> 22u) ^ word;
    return mix(low, high, float(tealight_random_state) / 4294967296.0);
}

// True for this share of the calls.
bool chance(float share) {
    return between(0.0, 1.0) < share;
}

// Each of the three components is from `low` to `high`.
vec3 each_between(float low, float high) {
    return vec3(between(low, high), between(low, high), between(low, high));
}

// A unit vector. All directions are equally likely.
vec3 any_direction() {
    float z = between(-1.0, 1.0);
    float turn = radians(between(0.0, 360.0));
    return vec3(sqrt(1.0 - z * z) * vec2(cos(turn), sin(turn)), z);
}

// A vector whose length is from 0.5 to 2, in the direction of `v`. Half of the lengths are below 1.
vec3 with_any_length(vec3 v) {
    return normalize(v) * exp(between(log(0.5), log(2.0)));
}

// A unit vector that makes this angle with `axis`, in degrees.
vec3 tilted(vec3 axis, float angle) {
    vec3 sideways = normalize(cross(axis, any_direction()));
    return cos(radians(angle)) * normalize(axis) + sin(radians(angle)) * sideways;
}
