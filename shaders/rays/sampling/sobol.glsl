// A low-discrepancy sequence. Random points form clumps and leave gaps. Sobol's points fill a square evenly however
// many are taken, so the noise falls faster. Each pixel, and each choice along a path, gets its own scrambled copy of
// them, after Burley, "Practical Hash-based Owen Scrambling" (2020).

struct Sequence {
    uint index; // the number of the sample
    uint seed;  // it changes with each pair of numbers that is taken
};

// Decides whether to flip each bit from a hash of only the bits below it (Laine and Karras, with Nathan Vegdahl's
// constants). If the bits are in reverse order, this is Owen's scrambling, which swaps halves, then quarters, and so
// on.
uint scrambled(uint x, uint seed) {
    x ^= x * 0x3d20adeau;
    x += seed;
    x *= (seed >> 16) | 1u;
    x ^= x * 0x05526c56u;
    return x ^ (x * 0x53a22864u);
}

// Sobol's first dimension is the index itself, with its bits reversed. The second multiplies those bits by Pascal's
// triangle, modulo 2. This does the multiplying.
uint times_pascal_triangle(uint x) {
    x ^= (x & 0xaaaaaaaau) >> 1;
    x ^= (x & 0xccccccccu) >> 2;
    x ^= (x & 0xf0f0f0f0u) >> 4;
    x ^= (x & 0xff00ff00u) >> 8;
    return x ^ (x >> 16);
}

vec2 next_pair(inout Sequence sequence) {
    uint order_seed = hash(sequence.seed + 0x9e3779b9u), x_seed = hash(order_seed + 1u), y_seed = hash(order_seed + 2u);
    sequence.seed = order_seed;
    // Each pair visits its points in a different order, or the choices along a path would be correlated.
    uint index = bitfieldReverse(scrambled(bitfieldReverse(sequence.index), order_seed));
    uint x = bitfieldReverse(scrambled(index, x_seed));
    uint y = bitfieldReverse(scrambled(times_pascal_triangle(index), y_seed));
    return vec2(to_fraction(x), to_fraction(y));
}

// `u` has been used to choose the span that begins at `start`. Where it lies within that span is a new random number.
float reused(float u, float start, float span) {
    return clamp((u - start) / span, 0.0, ALMOST_ONE);
}
