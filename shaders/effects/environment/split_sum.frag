#version 450
// The specular BRDF's integral over all directions, by N.V (across) and roughness (down). It is f0 x red + green.

#include "effects/environment/prefilter.glsl"
#include "core/surface.glsl"
#include "core/microfacet.glsl"

void main() {
    float NdotV = target_uv().x, alpha = ggx_alpha(target_uv().y);
    vec3 V = vec3(sqrt(1.0 - NdotV * NdotV), 0.0, NdotV);
    vec2 sum = vec2(0.0);
    for (uint i = 0; i < prefilter.samples; i++) {
        vec3 H = ggx_sample(i, alpha);
        float NdotL = max(reflect(-V, H).z, 0.0), fresnel = F_Schlick(vec3(0.0), dot(V, H)).x;
        // D cancels out, because the density of the samples is proportional to D.
        sum += vec2(1.0 - fresnel, fresnel) * 4.0 * V_SmithGGX(NdotL, NdotV, alpha) * NdotL * dot(V, H) / H.z;
    }
    out_color = vec4(sum / float(prefilter.samples), 0.0, 1.0);
}
