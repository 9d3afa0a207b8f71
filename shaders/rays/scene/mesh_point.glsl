// A point on one triangle of one instance. Here the shader does what the rasteriser does for the lit pass: it
// blends the three vertices.

struct MeshPoint {
    TracedInstance instance;
    Triangle triangle;
    vec3 weights; // barycentric coordinates: how near the point is to each corner
};

// `barycentrics` are the weights of the second and the third corner.
MeshPoint mesh_point(TracedInstance instance, uint triangle, vec2 barycentrics) {
    return MeshPoint(instance, read_triangle(triangle), vec3(1.0 - barycentrics.x - barycentrics.y, barycentrics));
}

// In the mesh's space.
struct Attributes {
    vec3 normal;
    vec4 tangent;
    vec4 color;
    vec4 uv;
};

Attributes unpacked(TracedVertex vertex) {
    vec4 color = unpackUnorm4x8(vertex.color);
    if (LINEAR_COLOR) color.rgb = decode_srgb(color.rgb);
    vec3 normal = vec3(unpackSnorm2x16(vertex.normal.x), unpackSnorm2x16(vertex.normal.y).x);
    return Attributes(normal, unpackSnorm4x8(vertex.tangent), color, vertex.uv);
}

Attributes attributes_at(MeshPoint point) {
    Attributes a = unpacked(read_vertex(point.triangle.vertex_a));
    Attributes b = unpacked(read_vertex(point.triangle.vertex_b));
    Attributes c = unpacked(read_vertex(point.triangle.vertex_c));
    bool has_colors = has_any(point.instance.flags, HAS_VERTEX_COLORS);
    return Attributes(
        mat3(a.normal, b.normal, c.normal) * point.weights,
        mat3x4(a.tangent, b.tangent, c.tangent) * point.weights,
        has_colors ? mat3x4(a.color, b.color, c.color) * point.weights : vec4(1.0),
        mat3x4(a.uv, b.uv, c.uv) * point.weights);
}

// Normals need the inverse transpose of the matrix from the mesh to the world. The instance holds that very matrix.
vec3 normal_to_world(TracedInstance instance, vec3 normal) {
    return mat3(instance.world_to_mesh) * normal;
}

vec3 direction_to_world(TracedInstance instance, vec3 direction) {
    return direction * inverse(mat3(instance.world_to_mesh));
}

vec3 position_in_world(MeshPoint point) {
    vec3 in_mesh = mat3(point.triangle.a, point.triangle.b, point.triangle.c) * point.weights;
    vec3 translation = vec4(0.0, 0.0, 0.0, 1.0) * point.instance.world_to_mesh;
    return direction_to_world(point.instance, in_mesh - translation);
}

// It points out of the triangle's front, and is twice as long as the triangle's area.
vec3 edge_cross_product(Triangle triangle) {
    return cross(triangle.b - triangle.a, triangle.c - triangle.a);
}

// The triangle's own normal, in the world.
vec3 facet_normal(MeshPoint point) {
    return safe_normalize(normal_to_world(point.instance, safe_normalize(edge_cross_product(point.triangle))));
}

float area_in_world(MeshPoint point) {
    vec3 product = normal_to_world(point.instance, edge_cross_product(point.triangle));
    return 0.5 * length(product / determinant(mat3(point.instance.world_to_mesh)));
}
