float shadow(vec3 position, mat4 light_matrix, float bias) {
    vec4 clip = light_matrix * vec4(position, 1.0);
    vec3 projected = clip.xyz / clip.w;
    vec2 uv = 0.5 * projected.xy + 0.5;
    return projected.z - bias <= stored_depth(uv) ? 1.0 : 0.0;
}
