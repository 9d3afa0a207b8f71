#version 450
// Morphs and skins one mesh, with one invocation for each vertex. The result goes into the mesh's own vertex buffers,
// so no later pass needs to know that the mesh is animated.

#include "resources/math.glsl"
#include "resources/vertex_streams.glsl"

layout(local_size_x = 64) in;

// A vertex as it was modelled, which is called the bind pose.
struct BindVertex {
    vec3 position;
    uint first_offset;
    vec3 normal;
    uint offset_count;
    vec4 tangent;
    uint first_influence;
    uint influence_count;
};

// What one morph target adds to one vertex, at a weight of 1.
struct MorphOffset {
    vec3 position;
    uint target;
    vec3 normal;
    vec3 tangent;
};

// How strongly one joint pulls one vertex.
struct Influence {
    uint joint;
    float weight;
};

// The pose of every mesh. The CPU sends it in each frame.
layout(set = 0, binding = 0, std430) readonly buffer JointMatrices { mat4 joint_matrices[]; };
layout(set = 0, binding = 1, std430) readonly buffer TargetWeights { float target_weights[]; };

layout(set = 1, binding = 0, std430) readonly buffer BindVertices { BindVertex bind_vertices[]; };
layout(set = 1, binding = 1, std430) readonly buffer MorphOffsets { MorphOffset offsets[]; };
layout(set = 1, binding = 2, std430) readonly buffer Influences { Influence influences[]; };
layout(set = 1, binding = 3, std430) writeonly buffer PosedPositions { PositionNormal positions[]; };
layout(set = 1, binding = 4, std430) writeonly buffer PosedExtras { Extras extras[]; };

layout(push_constant) uniform SkinnedMesh {
    uint vertex_count;
    uint first_joint;  // where this mesh's joints begin in joint_matrices
    uint first_target; // and where its targets begin in target_weights
} mesh;

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= mesh.vertex_count) return;
    BindVertex vertex = bind_vertices[index];
    vec3 position = vertex.position, normal = vertex.normal, tangent = vertex.tangent.xyz;

    // Morphing: each target adds its offset, times its weight.
    for (uint i = 0; i < vertex.offset_count; i++) {
        MorphOffset offset = offsets[vertex.first_offset + i];
        float weight = target_weights[mesh.first_target + offset.target];
        position += weight * offset.position;
        normal += weight * offset.normal;
        tangent += weight * offset.tangent;
    }

    // Linear blend skinning: the vertex's matrix is the weighted mean of its joints' matrices.
    mat4 sum = mat4(0.0);
    float total_weight = 0.0;
    for (uint i = 0; i < vertex.influence_count; i++) {
        Influence influence = influences[vertex.first_influence + i];
        sum += influence.weight * joint_matrices[mesh.first_joint + influence.joint];
        total_weight += influence.weight;
    }
    if (total_weight > 0.0) {
        mat4 skin = sum / total_weight;
        position = (skin * vec4(position, 1.0)).xyz;
        tangent = mat3(skin) * tangent;
        // Normals need the inverse transpose, as they do with a model matrix.
        if (determinant(mat3(skin)) != 0.0) normal = transpose(inverse(mat3(skin))) * normal;
    }

    normal = safe_normalize(normal);
    positions[index] = PositionNormal(
        position.x, position.y, position.z, packSnorm2x16(normal.xy), packSnorm2x16(vec2(normal.z, 0.0)));
    extras[index].tangent = packSnorm4x8(vec4(safe_normalize(tangent), vertex.tangent.w));
}
