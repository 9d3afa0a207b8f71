// The scene as rays see it. A draw call knows its own mesh and material, but a ray may hit anything, so here all the
// meshes share one set of buffers. src/render/rays/scene fills them.

#include "rays/scene/geometry.glsl"

layout(set = 0, binding = 0) uniform TracedScene {
    uint root;                // the link at which the top-level BVH begins
    uint environment_leaf;    // the environment's place in the light BVH
    float environment_intensity;
    float environment_cos;    // the cosine of the environment's rotation
    float environment_sin;
    float exposure;
    uint light_node_count;
    uint first_brdf_number;   // where the numbers of the .brdf files begin among the tables
} scene;

const uint NOTHING = 0xffffffff;

struct TracedInstance {
    mat3x4 world_to_mesh; // a ray is carried into the mesh's space, so that all the instances can share one mesh
    uint mesh;            // the link at which the mesh's BVH begins; with ray queries, its first triangle
    uint material;
    uint flags;           // see flags.glsl
    uint light;           // if it glows, its leaf in the light BVH; for a marker, its place in the lights
};

layout(set = 0, binding = 2, std430) readonly buffer Triangles {
    Triangle triangles[];
};

layout(set = 0, binding = 3, std430) readonly buffer TracedVertices {
    TracedVertex vertices[];
};

layout(set = 0, binding = 4, std430) readonly buffer TracedInstances {
    TracedInstance instances[];
};

layout(set = 0, binding = 5, std430) readonly buffer BvhNodes {
    BvhNode bvh_nodes[];
};

// Tables for choosing at random: see rays/sampling/cdf.glsl. The tables of the .brdf files are here too.
layout(set = 0, binding = 6, std430) readonly buffer Cdfs {
    float cdfs[];
};

struct TracedMap {
    mat2x3 uv_transform;
    uvec3 place; // where its texels are: see rays/maps
    uint reads_second_uv;
};

struct TracedMaterial {
    Material coefficients;
    Layers layers;
    float alpha_cutoff;
    float bump_strength;
    uint map_bits; // a bit for each map that it has
    uint first_brdf_number; // counted from the scene's
    TracedMap maps[17];
};

layout(set = 0, binding = 7, std430) readonly buffer TracedMaterials {
    TracedMaterial materials[];
};
