// Numbers that look random, but are the same on every run.

// Chris Wellons's "lowbias32": each bit of x changes about half of the result's bits.
uint hash(uint x) {
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    return x ^ (x >> 16);
}

// From 0 up to, but never reaching, 1. A float has room for the top 24 bits.
float to_fraction(uint bits) {
    return float(bits >> 8) / 16777216.0;
}

const float ALMOST_ONE = 0.99999994;
