// Cloth, as KHR_materials_sheen has it. Fibres stand up from the surface, so they catch the light at grazing angles.
// The model is Conty Estevez and Kulla's (2017).

// As the roughness nears 0, the lobe becomes a ring that is too thin for any pixel to show. So alpha has a lower limit.
float sheen_alpha() {
    float roughness = max(layers.sheen_roughness, 0.07);
    return roughness * roughness;
}

// The "Charlie" distribution: most of the fibres' normals lie flat.
float D_Charlie(float NdotH, float alpha) {
    float sine_squared = max(1.0 - NdotH * NdotH, TINY);
    return (2.0 + 1.0 / alpha) * pow(sine_squared, 0.5 / alpha) / (2.0 * PI);
}

// The authors' fit of the logarithm of `lambda_sheen`, for cosines up to a half.
float log_lambda_sheen(float cosine, float alpha) {
    float smoothness = (1.0 - alpha) * (1.0 - alpha);
    float a = mix(21.5473, 25.3245, smoothness);
    float b = mix(3.82987, 3.32435, smoothness);
    float c = mix(0.19823, 0.16801, smoothness);
    float d = mix(-1.97760, -1.27393, smoothness);
    float e = mix(-4.32054, -4.85967, smoothness);
    return a / (1.0 + b * pow(max(cosine, TINY), c)) + d * cosine + e;
}

// How many fibres are hidden from a direction, for each one that is seen.
float lambda_sheen(float cosine, float alpha) {
    if (cosine < 0.5) return exp(log_lambda_sheen(cosine, alpha));
    return exp(2.0 * log_lambda_sheen(0.5, alpha) - log_lambda_sheen(1.0 - cosine, alpha));
}

// pi x f x N.L, as for the other lobes.
vec3 sheen_reflectance(Surface surface, vec3 V, vec3 L) {
    vec3 N = surface.normal;
    float NdotL = dot(N, L), NdotV = max(abs(dot(N, V)), 1e-3), alpha = sheen_alpha();
    if (NdotL <= 0.0) return vec3(0.0);
    // The visibility term has N.L in its denominator, so N.L cancels.
    float seen = 1.0 / (1.0 + lambda_sheen(NdotV, alpha) + lambda_sheen(NdotL, alpha));
    float lobe = PI * D_Charlie(dot(N, safe_normalize(L + V)), alpha) * seen / (4.0 * NdotV);
    // The fit makes a smooth sheen reflect more than it receives at a grazing angle, so that is divided out.
    return layers.sheen_color * lobe / max(sheen_albedo(NdotV, layers.sheen_roughness), 1.0);
}

// The share of the light that the fibres stop, at this cosine to the normal.
float stopped_by_fibres(float cosine) {
    return min(sheen_albedo(cosine, layers.sheen_roughness), 1.0);
}

// Albedo scaling: the base gets only the light that the sheen has not reflected.
float under_sheen(float cosine) {
    return SHEEN ? 1.0 - brightest(layers.sheen_color) * stopped_by_fibres(cosine) : 1.0;
}
