// Importance sampling. Each function turns `u`, a random point of the unit square, into a point of a shape or a
// direction of a lobe. It gives more directions where the lobe is strong. Its probability density function (pdf) says
// how likely a direction is, for each unit of solid angle.

vec2 on_circle(float u) {
    float angle = 2.0 * PI * (u - 0.5);
    return vec2(cos(angle), sin(angle));
}

// A point that is spread evenly over a disc of radius 1. The disc faces along `axis`.
vec3 sample_disc(vec3 axis, vec2 u) {
    return basis(axis) * vec3(sqrt(u.x) * on_circle(u.y), 0.0);
}

// A point that is spread evenly over a triangle. The result holds the weights of the second and third corners.
vec2 sample_triangle(vec2 u) {
    return sqrt(u.x) * vec2(1.0 - u.y, u.y);
}

// The direction at this cosine to `axis`, turned about it by the share `turn` of a circle.
vec3 around(vec3 axis, float cosine, float turn) {
    return basis(axis) * vec3(sqrt(max(1.0 - cosine * cosine, 0.0)) * on_circle(turn), cosine);
}

// A direction whose density follows the cosine to the normal, as a matt surface's reflection does.
vec3 sample_cosine(vec3 N, vec2 u) {
    return around(N, sqrt(1.0 - u.x), u.y);
}

float cosine_pdf(vec3 N, vec3 L) {
    return max(dot(N, L), 0.0) / PI;
}

// A direction whose density follows a power of the cosine to `axis`, as Phong's highlight does. Its pdf is that power
// times `cosine_power_scale`.
vec3 sample_cosine_power(vec3 axis, float exponent, vec2 u) {
    return around(axis, pow(1.0 - u.x, 1.0 / (exponent + 1.0)), u.y);
}

float cosine_power_scale(float exponent) {
    return (exponent + 1.0) / (2.0 * PI);
}

// Chooses the normal of one of GGX's microfacets. Each microfacet is chosen as often as it is seen from V, which is
// called the visible normal distribution (VNDF). When space is stretched by alpha, the microfacets form a hemisphere,
// and that hemisphere mirrors V evenly into a spherical cap (Dupuy and Benyoub, 2023).
vec3 sample_visible_normal(vec3 N, vec3 V, float alpha, vec2 u) {
    mat3 to_world = basis(N);
    vec3 stretch = vec3(alpha, alpha, 1.0);
    vec3 view = normalize(stretch * (V * to_world));
    float height = (1.0 - u.x) * (1.0 + view.z) - view.z;
    vec3 mirrored = vec3(sqrt(max(1.0 - height * height, 0.0)) * on_circle(u.y), height);
    return to_world * safe_normalize(stretch * (mirrored + view));
}

// The pdf of L, where that microfacet has mirrored V into L.
float ggx_pdf(vec3 N, vec3 V, vec3 L, float alpha) {
    float NdotV = abs(dot(N, V)), a2 = alpha * alpha;
    return D_GGX(N, safe_normalize(L + V), alpha) / (2.0 * (NdotV + sqrt(a2 + (1.0 - a2) * NdotV * NdotV)));
}

// Multiple importance sampling (MIS): where two methods can find the same light, each takes a share of it. This is
// Veach's power heuristic, which gives nearly all of the light to the method that finds it more often.
float power_heuristic(float own_pdf, float other_pdf) {
    float ratio = other_pdf / max(own_pdf, TINY);
    return 1.0 / (1.0 + min(ratio * ratio, 1e30));
}
