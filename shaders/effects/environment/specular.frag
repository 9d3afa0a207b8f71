#version 450
// For each mirror direction, this finds the mean of the light within a GGX lobe. It assumes that N and V also point in
// that direction.

#include "effects/environment/prefilter.glsl"
#include "core/surface.glsl"
#include "core/microfacet.glsl"

void main() {
    vec3 N = normalize(cube_direction(prefilter.face, target_uv()));
    if (prefilter.roughness == 0.0) {
        out_color = textureLod(source, N, log2(float(textureSize(source, 0).x) / prefilter.side));
        return;
    }
    mat3 to_world = basis(N);
    float alpha = ggx_alpha(prefilter.roughness), side = float(textureSize(cooled, 0).x), count = float(prefilter.samples);
    vec4 sum = vec4(0.0);
    for (uint i = 0; i < prefilter.samples; i++) {
        vec3 H = to_world * ggx_sample(i, alpha), L = reflect(-N, H);
        // Filtered importance sampling (Krivanek and Colbert, 2008). Each sample reads a mip level whose texels are as
        // wide as the gaps between samples, so that no light falls between them.
        float solid_angle = 4.0 / (count * D_GGX(N, H, alpha));
        float level = max(0.5 * log2(solid_angle * side * side) - 0.25, log2(side / prefilter.side));
        sum += max(dot(N, L), 0.0) * vec4(textureLod(cooled, L, level).rgb, 1.0) / count;
    }
    for (uint i = 0; i < MAX_HOT_SPOTS && hot_spots[i].power != vec3(0.0); i++) {
        vec3 L = hot_spots[i].direction;
        sum.rgb += max(dot(N, L), 0.0) * hot_spots[i].power * D_GGX(N, safe_normalize(N + L), alpha) / 4.0;
    }
    out_color = sum / sum.a;
}
