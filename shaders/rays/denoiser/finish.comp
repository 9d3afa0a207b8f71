#version 450
// The denoiser's last step. It multiplies the filtered light by the albedo again, which brings the textures back.

#include "rays/denoiser/step.glsl"

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_in_picture(pixel)) return;
    vec3 light = storable(texelFetch(last_result, pixel, 0).rgb * albedo_at(pixel));

    // The same share of the light as before skips the tone map.
    vec4 noisy = texelFetch(noisy_light, pixel, 0);
    float exempt_share = min(noisy.a / max(mean_of(noisy.rgb), TINY), 1.0);
    store_result(pixel, vec4(light, exempt_share * mean_of(light)));
}
