// The lit pass's side of the traced soft shadows. effects/shadows/shadow.glsl declares these two functions.

layout(set = 0, binding = 32) uniform texture2D soft_shadows;

bool has_traced_shadow(Light light) {
    return TRACED_SHADOWS && is_in_g_buffer() && shadow_maps[light.first_shadow_map].traced_channel >= 0;
}

float traced_shadow(Light light, vec3 P, vec3 N) {
    vec4 visibilities = read_upsampled(soft_shadows, upsampling_for(P, N, safe_normalize(frame.eye - P)));
    return dot(visibilities, vec4(equal(ivec4(0, 1, 2, 3), ivec4(shadow_maps[light.first_shadow_map].traced_channel))));
}
