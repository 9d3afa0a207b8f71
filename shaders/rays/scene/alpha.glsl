// Triangles that a ray may go through: cut-outs, blended materials and thin glass.
// In a ray-tracing pipeline, this would be the any-hit shader.

const uint MAY_LET_RAYS_PASS = IS_CUTOUT | IS_BLENDED | IS_THIN_GLASS;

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

// The share of the light that goes straight through a thin wall of glass, before its colour tints it.
float through_thin_glass(MeshPoint point, vec4 uv, vec3 direction) {
    uint material = point.instance.material;
    float transmission = materials[material].layers.transmission * read_map(material, TRANSMISSION_MAP, uv).r;
    float metallic = materials[material].coefficients.metallic * read_map(material, METALLIC_MAP, uv).b;
    float ratio = (1.0 - materials[material].layers.inverse_ior) / (1.0 + materials[material].layers.inverse_ior);
    float mirrored = F_Schlick(vec3(ratio * ratio), dot(facet_normal(point), direction)).x;
    return transmission * (1.0 - metallic) * (1.0 - materials[material].layers.specular_factor * mirrored);
}

// Whether the ray ends at a triangle that it has met. Triangles are met in no fixed order, so nothing here depends on
// the order.
bool stops_ray(Ray ray, uint instance_index, uint triangle, vec2 barycentrics, inout vec3 transmittance) {
    MeshPoint point = mesh_point(read_instance(instance_index), triangle, barycentrics);
    Attributes at = attributes_at(point);
    vec4 color = color_and_alpha(point.instance.material, at);
    float covered = coverage(point.instance, color.a, at.uv);
    if (ray.kind != SHADOW_RAY) {
        return to_fraction(hash(ray.seed ^ hash(instance_index ^ hash(triangle)))) < covered;
    }

    vec3 passing = vec3(0.0);
    if (has_any(point.instance.flags & ray.lets_pass, IS_THIN_GLASS)) {
        passing = min(color.rgb, 1.0) * through_thin_glass(point, at.uv, ray.direction);
    }
    transmittance *= mix(vec3(1.0), passing, covered);
    return transmittance == vec3(0.0);
}
