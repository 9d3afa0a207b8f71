float ggx(vec3 normal, vec3 halfway, float roughness) {
    float cosine = dot(RAW_NORMAL ? normal : normalize(normal), RAW_HALFWAY ? halfway : normalize(halfway));
    if (MAX_FOR_ZERO) cosine = max(cosine, 0.0);
    if (cosine <= 0.0 && !NO_ZERO && !MAX_FOR_ZERO) return 0.0;
    float alpha = ROUGHNESS_AS_ALPHA ? roughness : roughness * roughness;
    float alpha_squared = alpha * alpha;
    float bracket = (COSINE_NOT_SQUARED ? cosine : cosine * cosine) * (alpha_squared - 1.0) + 1.0;
    float pi = NO_PI ? 1.0 : radians(180.0);
    if (NO_BRACKETS) return alpha_squared / pi * bracket * bracket;
    return alpha_squared / (pi * (BRACKET_NOT_SQUARED ? bracket : bracket * bracket));
}
