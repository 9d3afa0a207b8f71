// The meshes as rays see them.

// Three corners in the mesh's own space. Each is followed by the number of its vertex.
struct Triangle {
    vec3 a;
    uint vertex_a;
    vec3 b;
    uint vertex_b;
    vec3 c;
    uint vertex_c;
};

// What a vertex has beside its position. It is read only once the nearest hit is known.
struct TracedVertex {
    uvec2 normal; // three signed 16-bit numbers
    uint tangent; // four signed bytes
    uint color;   // four bytes
    vec4 uv;      // both sets of texture coordinates
};

// A box of a bounding volume hierarchy (BVH).
struct BvhNode {
    vec3 low;
    uint link;
    vec3 high;
};

// A link says what is inside a box. Its top four bits are a count, and the rest is an index. With a count of 0, the
// box holds the two nodes from that index on. Otherwise it is a leaf, and holds one instance or that many triangles.
const uint LINK_COUNT_SHIFT = 28;

uint count_of(uint link) { return link >> LINK_COUNT_SHIFT; }
uint first_of(uint link) { return link & ((1u << LINK_COUNT_SHIFT) - 1u); }
