// Culling turns instance groups (an object's mesh, and its grid) into indirect draws, for all views at once:
//   classify.comp  decides, once, whether each instance is visible and at which level of detail (LOD);
//   offsets.comp   adds up those verdicts, to make room for the instances, and writes the draws;
//   write.comp     writes the instances there.
// The instances' places come from sums and not from a race, so the order of drawing is the same every time.

const uint WORKGROUP_SIZE = 64;
layout(local_size_x = WORKGROUP_SIZE) in;

// A run is a few instances that are neighbours in a grid. Each of them has one bit in the run's mask. Runs are grouped
// in blocks, and each block keeps the sum of its visible instances.
const uint RUN_LENGTH = 32;
const uint BLOCK_LENGTH = 32;

struct InstanceGroup {
    mat3x4 transform;  // of the first instance
    vec3 center;       // of the first instance's bounding sphere
    float radius;
    vec3 step_x;       // from one instance to the next; x is the grid's longest axis
    float scale;       // from the mesh's units to the world's
    vec3 step_y;
    uint first_lod;
    vec3 step_z;
    uint lod_count;
    uvec3 count;
    uint batch_first_run;
    vec3 half_size;    // of the first instance's bounding box, which has the same centre
    uint whole;        // see speed/culling/chunks.glsl
};

// One level of detail of one batch.
struct Lod {
    uint index_count;
    uint first_index;
    int vertex_offset;
    float error;         // how far it strays from the full mesh, in the mesh's units
    uint first_instance; // of the batch
    uint finer_lods;     // how many of the same batch come before it
    uint block_count;
    uint first_block;    // in `scratch`, where its blocks' sums are followed by its runs' masks
    uint is_chunk;
};

// A VkDrawIndexedIndirectCommand. A batch's draws that are not empty come first, and the batch's first command holds
// their number.
struct DrawCommand {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
    uint draw_count;
    uint is_chunk; // for the counters
};

struct Instance {
    mat3x4 transform;
    uvec4 instance_id; // its group, its index in the group, its level of detail, and an unused word
};

// The camera or a shadow map.
struct CullView {
    vec4 planes[6];    // of the frustum, facing inward
    vec3 eye;
    float error_slope; // the error allowed is error_floor + error_slope x distance
    float error_floor;
    uint uses_chunks;
};

layout(set = 0, binding = 0, std140) uniform CullViews { CullView views[97]; };
layout(set = 0, binding = 1, std430) readonly buffer InstanceGroups { InstanceGroup groups[]; };
layout(set = 0, binding = 2, std430) readonly buffer Runs { uvec4 runs[]; }; // first cell, and group
layout(set = 0, binding = 3, std430) readonly buffer Lods { Lod lods[]; };
// Each view has its own part of these three buffers. Its part of `scratch` holds each LOD's total, each run's source,
// and then each LOD's block sums and run masks.
layout(set = 0, binding = 4, std430) buffer Scratch { uint scratch[]; };
layout(set = 0, binding = 5, std430) buffer DrawCommands { DrawCommand draws[]; };
layout(set = 0, binding = 6, std430) writeonly buffer Instances { Instance instances[]; };

layout(push_constant) uniform Cull {
    uint first_view;
    uint first_run;
    uint end_run;
    uint instance_mask;  // which instances of each run; a heavy frame may take only a few at a time
    float max_distance;  // see speed/occlusion_culling/occlusion.glsl
    uint lod_count;      // these three are the sizes of one view's part of the buffers
    uint scratch_count;
    uint instance_count;
} cull;

uint invocation_index() {
    return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * WORKGROUP_SIZE + gl_GlobalInvocationID.x;
}

uint in_scratch(uint index) {
    return gl_WorkGroupID.z * cull.scratch_count + index;
}

uint total_at(uint lod) {
    return in_scratch(lod);
}

uint source_at(uint run) {
    return in_scratch(cull.lod_count + run);
}

uint block_at(uint lod, uint run_in_batch) {
    return in_scratch(lods[lod].first_block + run_in_batch / BLOCK_LENGTH);
}

uint mask_at(uint lod, uint run_in_batch) {
    return in_scratch(lods[lod].first_block + lods[lod].block_count + run_in_batch);
}

// A run's source says which run's instances it stands for, and in which direction. 0 means that none is visible.
const uint HAS_INSTANCES = 1, IS_REVERSED = 2, SOURCE_SHIFT = 2;

vec3 cell_offset(InstanceGroup group, uvec3 cell) {
    return cell.x * group.step_x + cell.y * group.step_y + cell.z * group.step_z;
}

float allowed_error(CullView view, vec3 center, float radius) {
    return view.error_floor + view.error_slope * max(distance(view.eye, center) - radius, 0.0);
}
