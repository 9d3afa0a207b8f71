// The surface at a hit, before any light falls on it. It does what core/lit/read_surface.glsl and
// effects/layers/read_layers.glsl do for a fragment.

// Where a ray has met a triangle.
struct Contact {
    vec3 position;
    vec3 facet_normal; // on the side that the ray came from
    float margin;      // how far rounding may have put the position from the triangle
    bool is_front;
    vec3 bulge;        // from the position up to the smooth surface that the normals describe
};

// Each corner's normal gives a plane that touches the smooth surface. The point is raised to each of those three planes
// that lies above it, and the results are blended (Hanika, 2021). `side` is -1 for the triangle's back.
vec3 bulge_at(MeshPoint point, float side) {
    Triangle triangle = point.triangle;
    mat3 corners = mat3(triangle.a, triangle.b, triangle.c);
    uvec3 vertices = uvec3(triangle.vertex_a, triangle.vertex_b, triangle.vertex_c);
    vec3 P = corners * point.weights, bulge = vec3(0.0);
    [[unroll]] for (int i = 0; i < 3; i++) {
        vec3 N = side * unpacked(read_vertex(vertices[i])).normal;
        bulge += point.weights[i] * max(dot(corners[i] - P, N), 0.0) * N;
    }
    return direction_to_world(point.instance, bulge);
}

Contact contact_at(MeshPoint point, Ray ray, float distance) {
    mat3x4 world_to_mesh = point.instance.world_to_mesh;
    vec3 in_mesh_normal = safe_normalize(edge_cross_product(point.triangle));
    vec3 normal = normal_to_world(point.instance, in_mesh_normal);
    float mesh_to_world_scale = 1.0 / length(normal);
    normal *= mesh_to_world_scale;

    // A long ray gives a poor position, so the position is moved back onto the triangle's plane.
    vec4 P = vec4(ray.origin + distance * ray.direction, 1.0);
    float height = dot(in_mesh_normal, P * world_to_mesh - point.triangle.a) * mesh_to_world_scale;

    // Rounding errors grow with the numbers that the test of the triangle works with.
    vec3 coordinates = abs(P) * mat3x4(abs(world_to_mesh[0]), abs(world_to_mesh[1]), abs(world_to_mesh[2]));
    float corners = length(max(abs(point.triangle.a), max(abs(point.triangle.b), abs(point.triangle.c))));
    float margin = (2e-6 * dot(abs(in_mesh_normal), coordinates) + 4e-7 * corners) * mesh_to_world_scale;

    bool is_front = dot(normal, ray.direction) < 0.0;
    return Contact(P.xyz - height * normal, is_front ? normal : -normal, margin, is_front, bulge_at(point, is_front ? 1.0 : -1.0));
}

// A new ray starts a little off the triangle, or it would hit that same triangle at once.
vec3 just_above(Contact contact) {
    return contact.position + contact.margin * contact.facet_normal;
}

vec3 just_below(Contact contact) {
    return contact.position - contact.margin * contact.facet_normal;
}

// Where a smooth mesh turns away from L, its flat triangles hide L too early, and leave black steps. This is the shadow
// terminator problem. So a ray that leaves almost along its triangle, or below it, starts from the smooth surface.
vec3 lift_towards(Contact contact, vec3 L) {
    return contact.bulge * clamp(1.0 - 10.0 * dot(contact.facet_normal, L), 0.0, 1.0);
}

Ray shadow_ray_from(Contact contact, vec3 L, float distance, uint lets_pass) {
    vec3 lift = lift_towards(contact, L);
    // The ray must still end at the same point.
    return Ray(just_above(contact) + lift, L - lift / max(distance, TINY), distance, SHADOW_RAY, 0u, lets_pass);
}

// Tilts N by a normal map. Unless the mesh has tangents, the directions of u and v come from the triangle's edges.
vec3 normal_mapped(vec3 N, MeshPoint point, Attributes at, TracedMap map, float strength) {
    Triangle triangle = point.triangle;
    vec2 uv_a = map_uv(map, read_vertex(triangle.vertex_a).uv);
    vec2 uv_to_b = map_uv(map, read_vertex(triangle.vertex_b).uv) - uv_a;
    vec2 uv_to_c = map_uv(map, read_vertex(triangle.vertex_c).uv) - uv_a;
    vec3 to_b = direction_to_world(point.instance, triangle.b - triangle.a);
    vec3 to_c = direction_to_world(point.instance, triangle.c - triangle.a);

    mat2x3 tangents = tangents_from_edges(N, mat2x3(to_b, to_c), mat2(uv_to_b, uv_to_c));
    if (surface_has(HAS_TANGENTS)) {
        float handedness = sign(at.tangent.w) * sign(determinant(mat3(point.instance.world_to_mesh)));
        tangents = tangents_from_mesh(N, direction_to_world(point.instance, at.tangent.xyz), handedness);
    }
    return tilted(N, tangents, sample_map(map, at.uv), strength);
}

// The normal under one of the material's normal maps, on the side that the ray came from.
vec3 shading_normal(MeshPoint point, Attributes at, Contact contact, vec3 V, uint map, float strength) {
    uint material = point.instance.material;
    float side = contact.is_front ? 1.0 : -1.0;
    vec3 N = safe_normalize(normal_to_world(point.instance, at.normal));
    if (surface_has(IS_FLAT)) N = side * contact.facet_normal;
    if (has_map(material, map)) N = normal_mapped(N, point, at, materials[material].maps[map], strength);
    N *= side;
    // Near an outline a smooth normal can face away from the ray. No microfacet would be seen then, so it is bent back.
    if (surface_has(IS_MICROFACET)) N = safe_normalize(N + V * max(0.01 - dot(N, V), 0.0));
    return N;
}

// With these values, effects/layers/layered.glsl gives just what core/microfacet.glsl does.
const Layers NO_LAYERS = Layers(vec3(1.0), 1.0, vec3(0.0), 0.0, vec3(0.0), 0.0, 1.0 / 1.5, 0.0, 0.0, 0.0, vec3(0.0), 0.0);

Layers read_layers(MeshPoint point, Attributes at, Contact contact, vec3 V) {
    uint material = point.instance.material;
    LayerTexels texels = LayerTexels(
        read_map(material, SPECULAR_COLOR_MAP, at.uv),
        read_map(material, SPECULAR_FACTOR_MAP, at.uv),
        read_map(material, TRANSMISSION_MAP, at.uv),
        vec4(1.0),
        read_map(material, SHEEN_COLOR_MAP, at.uv),
        read_map(material, SHEEN_ROUGHNESS_MAP, at.uv),
        read_map(material, CLEARCOAT_MAP, at.uv),
        read_map(material, CLEARCOAT_ROUGHNESS_MAP, at.uv));
    float strength = materials[material].layers.clearcoat_bump_strength;
    vec3 coat_normal = CLEARCOAT ? shading_normal(point, at, contact, V, CLEARCOAT_NORMAL_MAP, strength) : vec3(0.0);
    // A ray finds the thickness of glass by crossing it.
    return make_layers(materials[material].layers, texels, 0.0, coat_normal);
}

// It also sets `surface_flags` and `layers`. Alpha and emission have been dealt with by now, and the occlusion map
// belongs to the ambient terms, so those maps are not read.
Surface read_surface(MeshPoint point, Attributes at, Contact contact, vec3 V) {
    uint material = point.instance.material;
    surface_flags = point.instance.flags;
    Texels texels = NO_MAPS;
    texels.color = read_map(material, COLOR_MAP, at.uv);
    texels.specular = read_map(material, SPECULAR_MAP, at.uv);
    texels.metallic = read_map(material, METALLIC_MAP, at.uv);
    texels.roughness = read_map(material, ROUGHNESS_MAP, at.uv);
    vec3 N = shading_normal(point, at, contact, V, NORMAL_MAP, materials[material].bump_strength);
    Surface surface = make_surface(materials[material].coefficients, texels, at.color, contact.position, N);

    // These constants let the driver remove the highlight's code from a scene that has none.
    if (!surface_has(HAS_HIGHLIGHT)) {
        surface.specular = vec3(0.0);
        surface.shininess = 1.0;
    }
#ifdef BRDF_FILES
    first_brdf_number = scene.first_brdf_number + materials[material].first_brdf_number;
    hit_tangent = surface_has(HAS_TANGENTS) ? safe_normalize(direction_to_world(point.instance, at.tangent.xyz)) : vec3(0.0);
#endif
    layers = NO_LAYERS;
    if (surface_has(IS_LAYERED)) layers = read_layers(point, at, contact, V);
    return surface;
}
