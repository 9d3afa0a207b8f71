// How a workgroup of 8 x 8 invocations shares out its pixels.

// Neighbouring invocations run in step, and must wait for each other where their rays go different ways. So they take
// blocks of 4 x 2 pixels. The rays of a block stay together for longer than the rays of a row do.
uvec2 place_in_workgroup() {
    uint block = gl_LocalInvocationIndex / 8u, within = gl_LocalInvocationIndex % 8u;
    return uvec2(4u, 2u) * uvec2(block % 2u, block / 2u) + uvec2(within % 4u, within / 4u);
}
