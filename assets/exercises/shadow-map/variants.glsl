float shadow(vec3 position, mat4 light_matrix, float bias) {
    vec4 point = vec4(position, 1.0);
    vec4 clip = TRANSPOSED ? point * light_matrix : light_matrix * point;
    vec3 projected = NO_DIVIDE ? clip.xyz : clip.xyz / clip.w;
    if (DEPTH_NOT_DIVIDED) projected.z = clip.z;
    vec2 uv = NO_UV ? projected.xy : 0.5 * projected.xy + 0.5;
    float depth = DEPTH_AS_IN_OPENGL ? 0.5 * projected.z + 0.5 : projected.z;
    if (!NO_BIAS) depth += BIAS_ADDED ? bias : -bias;
    bool is_lit = depth <= stored_depth(uv);
    return is_lit != INVERTED ? 1.0 : 0.0;
}
