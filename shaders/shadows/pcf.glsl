// Shadows: is a point nearer to the light than whatever the light's map saw in that direction?
// A spotlight has one map, a point light six, and a directional light one for each cascade.

struct ShadowMap {
    mat4 view_projection;
    float texel_size; // in the world, at distance 1 (or at any distance, for a cascade)
    uint is_cube_face;
    uint caster;      // which of the casting lights it belongs to
    float light_radius; // for a directional light, at distance 1
};

layout(set = 0, binding = 4, std140) uniform ShadowMaps {
    ShadowMap shadow_maps[96];
};
// The image and its samplers are bound apart, because soft shadows read the same image with a second sampler.
layout(set = 0, binding = 5) uniform texture2DArray shadow_depths;
layout(set = 0, binding = 6) uniform samplerShadow comparing_sampler;

// The faces are in the order +X, -X, +Y, -Y, +Z, -Z. They overlap a little, so the filter never leaves one.
int cube_face(vec3 v) {
    vec3 a = abs(v);
    int axis = a.x >= a.y && a.x >= a.z ? 0 : a.y >= a.z ? 1 : 2;
    return 2 * axis + int((axis == 0 ? v.x : axis == 1 ? v.y : v.z) < 0.0);
}

// GLSL has no textureLod for shadow arrays, so this names SPIR-V's OpImageSampleDrefExplicitLod. Unlike texture(),
// it is valid in branches, and unlike textureGrad() it costs a GPU no registers for gradients.
#extension GL_EXT_spirv_intrinsics : require
spirv_instruction(id = 90)
float sample_lod(sampler2DArrayShadow maps, vec3 at, float depth, spirv_literal int operands, float lod);
const int LOD_OPERAND = 2;

float compare(int map, vec3 at, float du, float dv) {
    vec3 texel = vec3(at.x + du, at.y + dv, map);
    return sample_lod(sampler2DArrayShadow(shadow_depths, comparing_sampler), texel, at.z, LOD_OPERAND, 0.0);
}

// How wide a texel is at P.
float texel_width(int map, vec3 P) {
    return shadow_maps[map].texel_size * (shadow_maps[map].view_projection * vec4(P, 1.0)).w;
}

// Shadow acne: a surface would shadow itself wherever the filter reads a texel uphill of P. A normal-offset
// bias moves P by as much as the surface can rise within the filter, and by as much as the light's level
// of detail and the camera's can differ. Both scale with the scene, so there is nothing to tune.
vec3 biased(int map, vec3 P, vec3 N, vec3 L, float texel) {
    // The rise follows the tilt against the map itself, whose axis is the way that depth and w change.
    mat4 rows = transpose(shadow_maps[map].view_projection);
    float facing = dot(N, safe_normalize(rows[2].xyz + rows[3].xyz));
    float normal_offset = texel * (0.2 + 1.8 * sqrt(max(1.0 - facing * facing, 0.0)));
    if (draw.has_lods != 0u) normal_offset += 0.8 * texel + frame.lod_error * distance(P, frame.eye);
    // In a concave corner, rounding can leave P just behind the other wall, so it moves towards the light too.
    return P + N * normal_offset + L * (0.5 * texel);
}

// Percentage-closer filtering: the share of the texels around P that hold nothing nearer to the light.
float pcf(int map, vec3 P, vec3 N, vec3 L) {
    vec4 clip = shadow_maps[map].view_projection * vec4(biased(map, P, N, L, texel_width(map, P)), 1.0);
    vec3 at = vec3(clip.xy * 0.5, clip.z) / max(clip.w, TINY) + vec3(0.5, 0.5, 0.0);

    // Each read compares 2 x 2 texels and blends the answers, so four cover 3 x 3.
    float h = 0.5 / float(textureSize(shadow_depths, 0).x);
    float above = compare(map, at, -h, -h) + compare(map, at, h, -h);
    float below = compare(map, at, -h, h) + compare(map, at, h, h);
    return 0.25 * (above + below);
}
