// Each pixel of a block of 3 x 3 has searched in different directions. A blur that weights those nine pixels equally
// covers all the directions, and so has no noise. The blur is done across and then down, which takes 10 reads in place
// of 25.
// The blur is bilateral: it leaves out pixels at another depth, so a shadow does not spread over an outline.

// The same four numbers as horizons.frag writes.
layout(location = 0) out vec4 out_occlusion;

void blur(texture2D source, ivec2 direction) {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(source, 0) - 1;
    vec4 center = texelFetch(source, pixel, 0);
    // The second term covers the rounding of a half float.
    float tolerance = 2.0 * center.y + 0.002 * center.x + 1e-6;

    vec2 sum = 3.0 * vec2(center.a, 1.0);
    for (int i = -2; i <= 2; i++) {
        if (i == 0) continue;
        ivec2 neighbour = pixel + i * direction;
        // Past the edge, the pixel three steps back stands in, since it has searched in the same directions.
        neighbour += 3 * (ivec2(lessThan(neighbour, ivec2(0))) - ivec2(greaterThan(neighbour, last)));
        vec4 other = texelFetch(source, clamp(neighbour, ivec2(0), last), 0);
        float weight = float(3 - abs(i)) * clamp(2.0 - abs(other.x - center.x) / tolerance, 0.0, 1.0);
        sum += weight * vec2(other.a, 1.0);
    }
    out_occlusion = vec4(center.xyz, sum.x / sum.y);
}
