// The lit pass's side of the traced soft shadows. renderer/lighting_joins.glsl declares the last three functions.

layout(set = 0, binding = 32) uniform texture2D soft_shadows;

// A constant can say this, so the driver removes the code that reads the maps of such lights.
bool is_sure_to_be_traced(Light light) {
    return ALL_SOFT_SHADOWS_TRACED && light.kind != DIRECTIONAL;
}

bool has_traced_shadow(Light light) {
    if (!TRACED_SHADOWS || !is_in_g_buffer()) return false;
    return is_sure_to_be_traced(light) || shadow_maps[light.first_shadow_map].traced_channel >= 0;
}

// Glass is not in the G-buffer, so it reads the maps. It shows too little of a shadow for a soft one to be worth its cost.
bool settles_for_hard_shadow(Light light) {
    return GLASS && is_sure_to_be_traced(light);
}

float traced_shadow(Light light, vec3 P, vec3 N) {
    vec4 visibilities = read_upsampled(soft_shadows, upsampling_for(P, N, safe_normalize(frame.eye - P)));
    return visibilities[max(shadow_maps[light.first_shadow_map].traced_channel, 0)];
}
