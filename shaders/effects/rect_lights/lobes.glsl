// For each kind of lobe, the matrix that transforms that lobe into a cosine. src/shading/ltc.rs has their twins.

// From the world to a frame whose Z is `axis`, and whose Y is at right angles to N and V.
mat3 to_lobe_frame(vec3 axis, vec3 N, vec3 V) {
    vec3 y = cross(N, V);
    y = dot(y, y) > 1e-8 ? normalize(y) : basis(N)[1];
    return transpose(mat3(cross(y, axis), y, axis));
}

// A matt surface's lobe is a cosine already.
mat3 diffuse_lobe(vec3 N) {
    return transpose(basis(N));
}

mat3 ggx_lobe(vec3 N, vec3 V, float alpha) {
    // Where a normal leans away from the eye, the BRDF takes |N.V|.
    float NdotV = abs(dot(N, V));
    vec3 mirrored = N * (dot(N, V) + NdotV) - V;
    vec4 fit = look_up(LTC_TABLE, NdotV, sqrt(alpha));
    float along = exp(fit.x) / alpha;
    float across = exp(fit.y) / (alpha * mix(NdotV, 1.0, alpha));
    mat3 to_cosine = mat3(along, 0.0, fit.w, 0.0, across, 0.0, fit.z, 0.0, 1.0);
    return to_cosine * to_lobe_frame(normalize(mix(mirrored, N, alpha)), N, V);
}

// How many times narrower than a cosine a Phong highlight is, both in the plane of N and V and across that plane. The
// halfway vector turns half as far as L does, and at a grazing angle a Blinn-Phong highlight becomes a streak.
vec2 highlight_narrowing(vec3 N, vec3 V, float shininess) {
    float exponent = BLINN_PHONG ? 0.25 * shininess : shininess;
    float along = sqrt(0.5 * (exponent + 1.0));
    return vec2(along, BLINN_PHONG ? along / max(abs(dot(N, V)), 0.1) : along);
}

mat3 phong_lobe(vec3 N, vec3 V, float shininess) {
    vec2 narrowing = highlight_narrowing(N, V, shininess);
    mat3 to_cosine = mat3(narrowing.x, 0.0, 0.0, 0.0, narrowing.y, 0.0, 0.0, 0.0, 1.0);
    return to_cosine * to_lobe_frame(reflect(-V, N), N, V);
}

// A highlight peaks at 1, as a cosine does, so a highlight that is n times narrower has an integral that is n times
// smaller.
float phong_albedo(vec3 N, vec3 V, float shininess) {
    vec2 narrowing = highlight_narrowing(N, V, shininess);
    return 1.0 / (narrowing.x * narrowing.y);
}
