// Triangles that a ray may go through: cut-outs, blended materials and glass.
// In a ray-tracing pipeline, this would be the any-hit shader.

const uint MAY_LET_RAYS_PASS = IS_CUTOUT | IS_BLENDED | IS_GLASS;

bool may_pass(Ray ray, uint flags) {
    return has_any(flags, IS_CUTOUT | IS_BLENDED) || has_any(flags & ray.lets_pass, IS_GLASS);
}

// The material's colour, times its texture and the vertex colour.
vec4 color_and_alpha(uint material, Attributes at) {
    return color_and_alpha(materials[material].coefficients, read_map(material, COLOR_MAP, at.uv), at.color);
}

// The share of the rays that meet the surface here. The others go on as if it were not there.
float coverage(TracedInstance instance, float color_alpha, vec4 uv) {
    if (!has_any(instance.flags, IS_CUTOUT | IS_BLENDED)) return 1.0;
    float alpha = color_alpha * read_map(instance.material, ALPHA_MAP, uv).a;
    if (has_any(instance.flags, IS_CUTOUT)) return step(materials[instance.material].alpha_cutoff, alpha);
    return min(alpha, 1.0);
}

// The share of the light that a surface of glass does not mirror.
float not_mirrored(MeshPoint point, vec3 direction) {
    Layers glass = materials[point.instance.material].layers;
    float ratio = (1.0 - glass.inverse_ior) / (1.0 + glass.inverse_ior);
    return 1.0 - glass.specular_factor * F_Schlick(vec3(ratio * ratio), dot(facet_normal(point), direction)).x;
}

// The share of the light that enters glass, or goes through a thin wall of it, before its colour tints it.
float into_glass(MeshPoint point, vec4 uv, vec3 direction) {
    uint material = point.instance.material;
    float transmission = materials[material].layers.transmission * read_map(material, TRANSMISSION_MAP, uv).r;
    float metallic = materials[material].coefficients.metallic * read_map(material, METALLIC_MAP, uv).b;
    return transmission * (1.0 - metallic) * not_mirrored(point, direction);
}

// Whether the ray ends at a triangle that it has met. If not, a shadow ray notes in `so_far` how much it is dimmed.
// Triangles are met in no fixed order, so nothing here depends on the order.
bool stops_ray(Ray ray, Hit candidate, inout Hit so_far) {
    MeshPoint point = mesh_point(read_instance(candidate.instance), candidate.triangle, candidate.barycentrics);
    Attributes at = attributes_at(point);
    vec4 color = color_and_alpha(point.instance.material, at);
    float covered = coverage(point.instance, color.a, at.uv);
    if (ray.kind != SHADOW_RAY) {
        return to_fraction(hash(ray.seed ^ hash(candidate.instance ^ hash(candidate.triangle)))) < covered;
    }

    vec3 passing = vec3(0.0);
    if (has_any(point.instance.flags & ray.lets_pass, IS_GLASS)) {
        passing = min(color.rgb, 1.0) * into_glass(point, at.uv, ray.direction);
    }
    if (has_any(point.instance.flags & ray.lets_pass, IS_SOLID_GLASS)) {
        bool enters = dot(facet_normal(point), ray.direction) < 0.0;
        if (!enters) passing = vec3(not_mirrored(point, ray.direction));
        // The way through the glass is the distance at which the ray leaves, minus the distance at which it enters.
        vec3 absorption = materials[point.instance.material].layers.absorption * (enters ? 1.0 : -1.0);
        so_far.optical_depth -= absorption * candidate.distance;
        so_far.absorption_at_end += absorption;
    }
    so_far.transmittance *= mix(vec3(1.0), passing, covered);
    return so_far.transmittance == vec3(0.0);
}
