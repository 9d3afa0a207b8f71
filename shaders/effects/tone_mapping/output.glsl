// What the lit pass writes where its target is floating-point. Tone mapping then waits for a pass of its own.
// Markers, unlit materials and the background colour must skip that tone mapping. So alpha holds how much of a texel's
// light comes from them, as the mean of the three channels.

vec4 hdr_texel(vec3 color, float exempt_light) {
    vec3 stored = UNLIT ? clamp(color, 0.0, 1.0) : storable(color);
    return vec4(stored, UNLIT ? mean_of(stored) : exempt_light);
}

// The blend needs the opacity in alpha. Unless the material is unlit, the blend does not add it to the target's alpha.
vec4 ready_for_blending(vec4 texel, float opacity) {
    return ALPHA_MODE == TRANSPARENT ? vec4(texel.rgb, 1.0) * opacity : texel;
}

// For things that only glow, whatever the target is.
vec4 glowing_output(vec3 exposed_light) {
    return HDR ? vec4(storable(exposed_light), 0.0) : vec4(clamp(tone_map(exposed_light), 0.0, 1.0), 1.0);
}
