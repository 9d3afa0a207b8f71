#version 450
// For each normal, the mean of all the light above it, weighted by N.L. Every texel of a small mip level is read.

#include "effects/environment/prefilter.glsl"

const uint SIDE = 8;

void main() {
    vec3 N = normalize(cube_direction(prefilter.face, target_uv()));
    float level = log2(float(textureSize(cooled, 0).x) / float(SIDE));
    vec4 sum = vec4(0.0);
    for (uint i = 0; i < 6u * SIDE * SIDE; i++) {
        vec3 L = cube_direction(i / (SIDE * SIDE), (vec2(i % SIDE, i / SIDE % SIDE) + 0.5) / float(SIDE));
        // A texel's solid angle falls with the cube of its distance. L is not normalised, so N.L needs one more
        // division by that distance.
        float weight = max(dot(N, L), 0.0) / (dot(L, L) * dot(L, L));
        sum += weight * vec4(textureLod(cooled, L, level).rgb, 1.0);
    }
    out_color = sum / sum.a;
    for (uint i = 0; i < MAX_HOT_SPOTS && hot_spots[i].power != vec3(0.0); i++) {
        out_color.rgb += max(dot(N, hot_spots[i].direction), 0.0) * hot_spots[i].power / PI;
    }
}
