// Frustum culling turns instance groups (an object's mesh, and its grid) into indirect draws, in three steps:
// count.comp counts the visible instances at each level of detail (LOD), offsets.comp makes room for them,
// and write.comp writes them there. Each invocation walks one run: a few neighbours in a grid.

const uint WORKGROUP_SIZE = 64;
layout(local_size_x = WORKGROUP_SIZE) in;

const uint RUN_LENGTH = 32;

struct InstanceGroup {
    mat3x4 transform;  // of the first instance
    vec3 center;       // of the first instance's bounding sphere
    float radius;
    vec3 step_x;       // from one instance to the next; x is the grid's longest axis
    float scale;       // from the mesh's units to the world's
    vec3 step_y;
    uint first_draw;
    vec3 step_z;
    uint lod_count;
    uvec3 count;
};

// One level of detail of one batch. It begins with a VkDrawIndexedIndirectCommand.
struct DrawCommand {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
    uint finer_lods;   // how many draws of the same batch come before it
    uint written;
    float error;       // how far it strays from the full mesh, in the mesh's units
};

struct Instance {
    mat3x4 transform;
    uvec4 instance_id; // its group, its index there, its level of detail, and nothing
};

layout(set = 0, binding = 0, std430) readonly buffer InstanceGroups { InstanceGroup groups[]; };
layout(set = 0, binding = 1, std430) readonly buffer Runs { uvec4 runs[]; }; // first cell, and group
layout(set = 0, binding = 2, std430) buffer DrawCommands { DrawCommand draws[]; };
layout(set = 0, binding = 3, std430) writeonly buffer Instances { Instance instances[]; };

layout(push_constant) uniform CullView {
    vec4 planes[6];    // of the frustum, facing inward
    vec3 eye;
    float error_slope; // the error allowed is error_floor + error_slope x distance
    float error_floor;
    uint run_count;
    uint draw_count;
} view;

uint invocation_index() {
    return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * WORKGROUP_SIZE + gl_GlobalInvocationID.x;
}
