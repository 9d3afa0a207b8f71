// Choosing one of many things, each with its own chance. A cumulative distribution function (CDF) is a table that
// rises from 0 to 1, with a step for each thing. A random number falls within one step, and a higher step is hit more often.

// `table` is where the table begins in the buffer.
float chance_in_cdf(uint table, uint index) {
    return read_cdf(table + index + 1u) - read_cdf(table + index);
}

// Chooses one of `count` things by a binary search. It leaves a new random number in `u`.
uint sample_cdf(uint table, uint count, inout float u) {
    uint low = 0u, high = count;
    while (high - low > 1u) {
        uint middle = (low + high) / 2u;
        bool is_above = u >= read_cdf(table + middle);
        low = is_above ? middle : low;
        high = is_above ? high : middle;
    }
    u = reused(u, read_cdf(table + low), chance_in_cdf(table, low));
    return low;
}
