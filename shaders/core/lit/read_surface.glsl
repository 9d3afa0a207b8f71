// The surface at one fragment, before any light falls on it.

#define VARYING in
#include "core/lit/varyings.glsl"

// Texture compression can turn an alpha of 1 into a value that is a little lower.
const float OPAQUE_ALPHA = 0.98;
// At an outline, the normal turns very fast. This limit keeps a glossy surface from looking matt there.
const float MOST_ANTIALIASING_ALPHA = 0.3;

// Tilts N by a normal map, which is read at `at`.
// Unless the mesh has tangents, the directions of u and v come from how position and uv change between neighbouring pixels.
vec3 normal_mapped(vec3 N, sampler2D map, vec2 at, float strength) {
    vec3 across_x = cross(dFdy(center_position), N);
    vec3 across_y = cross(N, dFdx(center_position));
    float handedness = sign(dot(dFdx(center_position), across_x));
    vec3 T = handedness * safe_normalize(across_x * dFdx(at.x) + across_y * dFdy(at.x));
    vec3 B = handedness * safe_normalize(across_x * dFdx(at.y) + across_y * dFdy(at.y));
    if (TANGENTS) {
        T = safe_normalize(tangent.xyz - N * dot(N, tangent.xyz));
        B = cross(N, T) * sign(tangent.w);
    }
    vec3 tilt = texture(map, at).xyz * 2.0 - 1.0;
    return safe_normalize(strength * (tilt.x * T + tilt.y * B) + max(tilt.z, 0.01) * N);
}

bool is_back_face() {
    return DOUBLE_SIDED && !gl_FrontFacing;
}

// Some drivers interpolate at the centroid but correct for perspective at the pixel's centre. That moves P off
// its triangle, and into its own shadow. w is 1 at every vertex, so dividing by it undoes the error.
vec3 world_position() {
    return frame.eye + (MULTISAMPLED ? from_eye.xyz / from_eye.w : from_eye.xyz);
}

// The triangle's own normal, on the side that is seen.
vec3 facet_normal() {
    return safe_normalize(cross(safe_normalize(dFdy(center_position)), safe_normalize(dFdx(center_position))));
}

// The mesh's normal, on the triangle's front.
vec3 front_normal() {
    if (!FLAT) return safe_normalize(normal);
    return is_back_face() ? -facet_normal() : facet_normal();
}

Surface read_surface() {
    vec4 texel = read_color_and_alpha(uv);
    vec4 tint = VERTEX_COLORS ? vertex_color : vec4(1.0);
    float alpha = draw.opacity * texel.a * tint.a;
    float side = is_back_face() ? -1.0 : 1.0;
    vec3 N = front_normal();

    Surface surface;
    surface.position = world_position();
    surface.mesh_normal = side * N;
    if (has_map(NORMAL_MAP)) N = normal_mapped(N, normal_map, map_uv(NORMAL_MAP, uv), material.bump_strength);
    surface.normal = side * N;
    surface.color = draw.color * texel.rgb * tint.rgb;
    surface.alpha = ALPHA_MODE == TRANSPARENT ? alpha : 1.0;
    surface.specular_map = read_map(SPECULAR_MAP, specular_map, uv).rgb;
    surface.emissive_map = read_map(EMISSIVE_MAP, emissive_map, uv).rgb;
    surface.metallic = draw.metallic * read_map(METALLIC_MAP, metallic_map, uv).b;
    surface.roughness = draw.roughness * read_map(ROUGHNESS_MAP, roughness_map, uv).g;
    surface.occlusion = 1.0;
    if (has_map(OCCLUSION_MAP)) {
        surface.occlusion = mix(1.0, read_map(OCCLUSION_MAP, occlusion_map, uv).r, material.occlusion_strength);
    }
    surface.normal_spread = 0.0;
    if (MICROFACET && (ENVIRONMENT || HDR)) {
        surface.normal_spread = max(length(dFdx(center_normal.xyz)), length(dFdy(center_normal.xyz)));
    }
    surface.least_alpha = HDR ? min(surface.normal_spread, MOST_ANTIALIASING_ALPHA) : 0.0;

    // The fragment is discarded last, because the texture reads above need the neighbouring fragments for their
    // derivatives.
    if (ALPHA_MODE == CUTOUT && alpha < material.alpha_cutoff) discard;
    if (ALPHA_MODE == OPAQUE_PARTS && alpha < OPAQUE_ALPHA) discard;
    return surface;
}
