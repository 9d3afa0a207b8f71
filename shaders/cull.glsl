// Culling turns placements (an object's mesh, and its grid of copies) into indirect draws, in three steps:
// cull_count.comp counts the copies seen at each level of detail, cull_offsets.comp makes room for them,
// and cull_write.comp writes them there. Each invocation walks one run: a few neighbours in a grid.

const uint GROUP_SIZE = 64;
layout(local_size_x = GROUP_SIZE) in;

const uint RUN_LENGTH = 32;

struct Placement {
    mat3x4 transform;  // of the first copy
    vec3 center;       // of the first copy's bounding sphere
    float radius;
    vec3 step_x;       // from one copy to the next; x is the grid's longest axis
    float scale;       // from the mesh's units to the world's
    vec3 step_y;
    uint first_level;
    vec3 step_z;
    uint level_count;
    uvec3 count;
};

// One level of detail of one batch. It begins with a VkDrawIndexedIndirectCommand.
struct Level {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
    uint finer_levels; // how many levels of the same batch come before it
    uint written;
    float error;       // how far it strays from the full mesh, in the mesh's units
};

struct Instance {
    mat3x4 transform;
    uvec4 identity; // placement, copy, level of detail, and nothing
};

layout(set = 0, binding = 0, std430) readonly buffer Placements { Placement placements[]; };
layout(set = 0, binding = 1, std430) readonly buffer Runs { uvec4 runs[]; }; // first cell, and placement
layout(set = 0, binding = 2, std430) buffer Levels { Level levels[]; };
layout(set = 0, binding = 3, std430) writeonly buffer Instances { Instance instances[]; };

layout(push_constant) uniform Viewer {
    vec4 planes[6];    // of the frustum, facing inward
    vec3 eye;
    float error_slope; // the error allowed is error_floor + error_slope x distance
    float error_floor;
    uint run_count;
    uint level_count;
} viewer;

uint invocation_index() {
    return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * GROUP_SIZE + gl_GlobalInvocationID.x;
}
