vec3 map_normal(vec3 normal, vec3 tangent, vec3 texel) {
    vec3 N = RAW_NORMAL ? normal : normalize(normal);
    vec3 T = NOT_PERPENDICULAR ? tangent : tangent - dot(tangent, N) * N;
    if (!RAW_TANGENT) T = normalize(T);
    vec3 B = CROSS_REVERSED ? cross(T, N) : cross(N, T);
    if (B_NORMALISED) B = normalize(B);
    mat3 TBN = T_AND_B ? mat3(B, T, N) : mat3(T, B, N);
    if (TRANSPOSED) TBN = transpose(TBN);
    if (NO_MATRIX) TBN = mat3(1.0);
    vec3 result = TBN * (NOT_STRETCHED ? texel : 2.0 * texel - 1.0);
    return NOT_NORMALISED ? result : normalize(result);
}
