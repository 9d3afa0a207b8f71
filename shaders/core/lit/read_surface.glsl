// The surface at one fragment, before any light falls on it.

#include "resources/material_set.glsl"
#include "resources/normal_map.glsl"

#define VARYING in
#include "core/lit/varyings.glsl"

// Texture compression can turn an alpha of 1 into a value that is a little lower.
const float OPAQUE_ALPHA = 0.98;
// At an outline, the normal turns very fast. This limit keeps a glossy surface from looking matt there.
const float MOST_ANTIALIASING_ALPHA = 0.3;

// T and B of a map that is read at `at`.
// Unless the mesh has tangents, the directions of u and v come from how position and uv change between neighbouring pixels.
mat2x3 map_tangents(vec3 N, vec2 at) {
    if (TANGENTS) return tangents_from_mesh(N, tangent.xyz, sign(tangent.w));
    return tangents_from_edges(N, mat2x3(dFdx(center_position), dFdy(center_position)), mat2(dFdx(at), dFdy(at)));
}

vec3 normal_mapped(vec3 N, sampler2D map, vec2 at, float strength) {
    return tilted(N, map_tangents(N, at), texture(map, at), strength);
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
    Texels texels = Texels(
        read_color_and_alpha(uv),
        read_map(SPECULAR_MAP, specular_map, uv),
        read_map(EMISSIVE_MAP, emissive_map, uv),
        read_map(METALLIC_MAP, metallic_map, uv),
        read_map(ROUGHNESS_MAP, roughness_map, uv));
    vec3 N = front_normal();
    float side = is_back_face() ? -1.0 : 1.0;
    Surface surface = make_surface(draw.material, texels, VERTEX_COLORS ? vertex_color : vec4(1.0), world_position(), side * N);

    if (has_map(NORMAL_MAP)) surface.normal = side * normal_mapped(N, normal_map, map_uv(NORMAL_MAP, uv), map_settings.bump_strength);
    if (has_map(OCCLUSION_MAP)) {
        surface.occlusion = mix(1.0, read_map(OCCLUSION_MAP, occlusion_map, uv).r, map_settings.occlusion_strength);
    }
    if (MICROFACET && (ENVIRONMENT || HDR)) {
        surface.normal_spread = max(length(dFdx(center_normal.xyz)), length(dFdy(center_normal.xyz)));
    }
    if (HDR) surface.least_alpha = min(surface.normal_spread, MOST_ANTIALIASING_ALPHA);

    // The fragment is discarded last, because the texture reads above need the neighbouring fragments for their
    // derivatives.
    if (ALPHA_MODE == CUTOUT && surface.alpha < map_settings.alpha_cutoff) discard;
    if (ALPHA_MODE == OPAQUE_PARTS && surface.alpha < OPAQUE_ALPHA) discard;
    if (ALPHA_MODE != TRANSPARENT) surface.alpha = 1.0;
    return surface;
}
