const float PI = 3.14159265;

float ggx(vec3 normal, vec3 halfway, float roughness) {
    float cosine = dot(normalize(normal), normalize(halfway));
    if (cosine <= 0.0) return 0.0;
    float alpha = roughness * roughness;
    float alpha_squared = alpha * alpha;
    float bracket = cosine * cosine * (alpha_squared - 1.0) + 1.0;
    return alpha_squared / (PI * bracket * bracket);
}
