// A mesh's vertex, carried into the world by the draw's model matrix and then by its instance's matrix.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;
layout(location = 3) in vec4 in_color;
layout(location = 8) in vec2 in_second_uv;
layout(location = 9) in vec4 in_tangent;

// These inputs hold one `Instance` from the storage buffer that culling wrote. The vertex input stage fetches them once
// for each instance.
layout(location = 4) in mat3x4 in_transform;
layout(location = 7) in uvec3 in_instance_id;

// The depth prepass and the lit pass must put each vertex in exactly the same place.
invariant gl_Position;

#define VARYING out
#include "core/lit/varyings.glsl"

// Returns how many times thicker `m` makes a wall. Thickness is volume divided by area. `m` scales volumes by its
// determinant, and areas by its cofactors.
float scale_along_normal(mat3 m, vec3 cofactors_times_normal) {
    float volume_scale = abs(determinant(m));
    // A flat mesh has no normals.
    return FLAT ? pow(volume_scale, 1.0 / 3.0) : volume_scale / max(length(cofactors_times_normal), TINY);
}

// The position P and the normal N are returned for per_vertex.vert, which lights them.
void transform_vertex(out vec3 P, out vec3 N) {
    // Both matrices are stored as rows, so the vector stands on their left.
    P = vec4(vec4(in_position, 1.0) * draw.model, 1.0) * in_transform;

    // Normals need the inverse transpose. These cross products are that matrix times the determinant,
    // so after normalising only the determinant's sign is left to undo.
    mat3 m = transpose(mat3(draw.model) * mat3(in_transform));
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    float handedness = dot(m[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
    N = safe_normalize(cofactors * in_normal) * handedness;

    gl_Position = frame.view_projection * vec4(P, 1.0);
    from_eye = vec4(P - frame.eye, 1.0);
    normal = N;
    if (MAPS != 0u) uv = vec4(in_uv, SECOND_UV_MAPS != 0u ? in_second_uv : vec2(0.0));
    if (MAPS != 0u || FLAT) center_position = P - frame.eye;
    if (TANGENTS) tangent = vec4(safe_normalize(m * in_tangent.xyz), in_tangent.w * handedness);
    if (MICROFACET && (ENVIRONMENT || HDR)) center_normal.xyz = N;
    if (GLASS) center_normal.w = scale_along_normal(m, cofactors * in_normal);
    if (VERTEX_COLORS) vertex_color = vec4(LINEAR_COLOR ? decode_srgb(in_color.rgb) : in_color.rgb, in_color.a);
    if (NEEDS_INSTANCE_ID) instance_id = in_instance_id;
}
