// Two of a mesh's vertex buffers, as compute shaders see them. A vec3 would be padded to 16 bytes, so the numbers
// stand one by one.

struct PositionNormal {
    float x, y, z;
    uint normal_xy, normal_z; // signed 16-bit numbers
};

struct Extras {
    float second_u, second_v;
    uint tangent; // four signed bytes
};
