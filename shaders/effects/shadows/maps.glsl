// A light's shadow maps, where a point falls in them, and how they are read.
// A spotlight has one map, a point light six, and a directional light one for each cascade.

struct ShadowMap {
    mat4 view_projection;
    float texel_size; // in the world, at distance 1 (or at any distance, for a cascade)
    uint caster;      // which of the casting lights it belongs to
    float light_radius; // for a directional light, at distance 1
    int traced_channel; // where the light's traced shadow is, or -1 if it has none
};

layout(set = 0, binding = 4, std140) uniform ShadowMaps {
    ShadowMap shadow_maps[96];
};
// The image and its samplers are bound apart, because soft shadows read the same image with a second sampler.
layout(set = 0, binding = 5) uniform texture2DArray shadow_depths;

struct MapPoint {
    int map;
    vec4 clip;
};

// A spotlight has a cube too, if its cone is too wide for one map.
bool has_cube(Light light) {
    return light.kind == POINT || has_option(light, HAS_WIDE_SHADOW);
}

// The axis along which the face that holds direction v looks.
vec3 cube_axis(vec3 v) {
    vec3 a = abs(v);
    bool is_x = a.x >= a.y && a.x >= a.z;
    bool is_y = !is_x && a.y >= a.z;
    return vec3(is_x, is_y, !is_x && !is_y) * sign(v);
}

// Finds where the point at `v` from the light falls on the light's cube. The faces are in the order +X, -X, +Y, -Y, +Z,
// -Z. They overlap a little, so that a small filter never leaves its face. The faces differ only in their direction, so
// a few numbers from the first face's matrix serve for all six. A pixel then does not have to load a matrix of its own.
MapPoint on_cube(Light light, vec3 v) {
    int first = light.first_shadow_map;
    float scale = shadow_maps[first].view_projection[2].x;
    float depth_slope = shadow_maps[first].view_projection[0].z;
    float depth_at_light = shadow_maps[first].view_projection[3].z + depth_slope * light.position.x;

    vec3 forward = cube_axis(v);
    vec3 up = forward.y != 0.0 ? forward.xzy : vec3(0.0, 1.0, 0.0);
    float w = dot(v, forward);
    vec2 xy = scale * vec2(dot(v, cross(forward, up)), -dot(v, up));
    int face = int(dot(abs(forward), vec3(0.0, 2.0, 4.0))) + int(forward.x + forward.y + forward.z < 0.0);
    return MapPoint(first + face, vec4(xy, depth_slope * w + depth_at_light, w));
}

// `map` is the light's first map, or one of its cascades. The cascades share most of the first map's matrix: they
// differ only in their width and their centre.
mat4 map_matrix(Light light, int map) {
    mat4 matrix = shadow_maps[light.first_shadow_map].view_projection;
    if (light.kind == DIRECTIONAL) {
        float zoom = shadow_maps[light.first_shadow_map].texel_size / shadow_maps[map].texel_size;
        matrix[0].xy *= zoom;
        matrix[1].xy *= zoom;
        matrix[2].xy *= zoom;
        matrix[3].xy = shadow_maps[map].view_projection[3].xy;
    }
    return matrix;
}

MapPoint project(Light light, int map, vec3 P) {
    if (has_cube(light)) return on_cube(light, P - light.position);
    return MapPoint(map, map_matrix(light, map) * vec4(P, 1.0));
}

// The direction in which the map that holds P looks.
vec3 map_axis(Light light, vec3 P) {
    return has_cube(light) ? cube_axis(P - light.position) : light.direction;
}

// How wide a texel is at P.
float texel_width(Light light, int map, vec3 P) {
    float depth = light.kind == DIRECTIONAL ? 1.0 : dot(P - light.position, map_axis(light, P));
    return shadow_maps[map].texel_size * depth;
}

// Returns 1 well inside a cascade, and falls to 0 just before its border, where the next cascade takes over. A soft
// shadow's filter extends by `reach` from P.
float cascade_weight(Light light, int map, vec3 P, float reach) {
    vec2 from_centre = abs((map_matrix(light, map) * vec4(P, 1.0)).xy);
    float border = 0.97;
    if (reach > 0.0) border -= 2.0 * reach / (shadow_maps[map].texel_size * float(textureSize(shadow_depths, 0).x));
    return clamp((border - max(from_centre.x, from_centre.y)) / 0.15, 0.0, 1.0);
}

layout(set = 0, binding = 6) uniform samplerShadow comparing_sampler;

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
