// Chunked LOD. A large mesh has one instance group for the whole of it, and one for each chunk. From near by, an
// instance is drawn as chunks, each with its own level of detail. From afar it is drawn whole.

// An instance group's `whole` is the group of the whole mesh, or NO_CHUNKS if the mesh has no chunks.
const uint NO_CHUNKS = 0xffffffff;
// From this level on, the whole mesh is as coarse as its chunks can be.
const uint LAST_CHUNKED_LOD = 3;

// A mask of the instances in a run that the run's own group must draw. All groups of a mesh come to the same answer,
// since they run this one piece of code on the same numbers.
uint whole_or_chunks(CullView view, uint whole_index, uvec4 start, uint count) {
    InstanceGroup whole = groups[whole_index];
    float error = lods[whole.first_lod + LAST_CHUNKED_LOD].error * whole.scale;
    uint as_chunks = 0;
    for (uint i = 0; i < count && view.uses_chunks != 0u; i++) {
        vec3 center = whole.center + cell_offset(whole, start.xyz + uvec3(i, 0u, 0u));
        if (error >= allowed_error(view, center, whole.radius)) as_chunks |= 1u << i;
    }
    return start.w == whole_index ? ~as_chunks : as_chunks;
}
