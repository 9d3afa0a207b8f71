// Each pixel of a block of 3 x 3 has searched in different directions. A blur that weights those nine pixels equally
// covers all the directions, and so has no noise. This one is a tent, which is wide enough to hide the gaps
// between the search's steps too. It is done across and then down, which takes 22 reads in place of 121.
// The blur is bilateral: it leaves out pixels at another depth, so a shadow does not spread over an outline.

layout(set = 1, binding = 0) uniform texture2D step_input;

// The same four numbers as horizons.frag writes.
layout(location = 0) out vec4 out_occlusion;

// The tent falls to 0 at this distance. It is a multiple of 3, so that each of the nine pixels gets the same weight.
const int REACH = 6;

void blur(ivec2 direction) {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(step_input, 0) - 1;
    vec4 center = texelFetch(step_input, pixel, 0);

    vec2 sum = float(REACH) * vec2(center.a, 1.0);
    for (int i = 1 - REACH; i < REACH; i++) {
        if (i == 0) continue;
        ivec2 neighbour = pixel + i * direction;
        // Past the edge, the pixel six steps back stands in, since it has searched in the same directions.
        neighbour += REACH * (ivec2(lessThan(neighbour, ivec2(0))) - ivec2(greaterThan(neighbour, last)));
        vec4 other = texelFetch(step_input, clamp(neighbour, ivec2(0), last), 0);
        // The second term covers the rounding of a half float.
        float tolerance = float(max(abs(i), 2)) * center.y + 0.002 * center.x + 1e-6;
        float weight = float(REACH - abs(i)) * clamp(2.0 - abs(other.x - center.x) / tolerance, 0.0, 1.0);
        sum += weight * vec2(other.a, 1.0);
    }
    out_occlusion = vec4(center.xyz, sum.x / sum.y);
}
