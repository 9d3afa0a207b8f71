// The first surface along a ray that is not glass. Glass tints the ray here, but does not bend it.

const uint MOST_GLASS_SURFACES = 6;

struct SolidHit {
    bool is_hit;
    vec3 tint;
    vec3 V;        // back along the ray
    uint triangle;
    MeshPoint point;
    Contact contact;
};

SolidHit trace_past_glass(Ray ray) {
    SolidHit found;
    found.tint = vec3(1.0);
    found.V = -ray.direction;
    for (uint surfaces = 0u; surfaces <= MOST_GLASS_SURFACES; surfaces++) {
        Hit hit = trace(ray);
        found.is_hit = hit.instance != NOTHING;
        if (!found.is_hit) break;
        found.triangle = hit.triangle;
        found.point = mesh_point(read_instance(hit.instance), hit.triangle, hit.barycentrics);
        found.contact = contact_at(found.point, ray, hit.distance);
        if (!has_any(found.point.instance.flags, IS_GLASS)) break;

        // Solid glass dims and tints the ray only once, as the ray enters.
        if (found.contact.is_front || has_any(found.point.instance.flags, IS_THIN_GLASS)) {
            Attributes at = attributes_at(found.point);
            float passing = into_glass(found.point, at.uv, ray.direction);
            if (passing < 0.5) break;
            found.tint *= passing * min(color_and_alpha(found.point.instance.material, at).rgb, 1.0);
        }
        ray.origin = just_below(found.contact);
        ray.reach -= hit.distance;
    }
    return found;
}

// Like `trace_past_glass`, but a smooth metal reflects the ray once. So the floor in front of a mirror gets the light
// that the mirror sends to it.
SolidHit trace_past_mirror(Ray ray) {
    SolidHit found;
    vec3 tint = vec3(1.0);
    for (uint turns = 0u; turns < 2u; turns++) {
        found = trace_past_glass(ray);
        found.tint *= tint;
        if (turns == 1u || !found.is_hit || !found.contact.is_front || !has_any(found.point.instance.flags, IS_MICROFACET)) break;

        uint material = found.point.instance.material;
        Attributes at = attributes_at(found.point);
        float metallic = materials[material].coefficients.metallic * read_map(material, METALLIC_MAP, at.uv).b;
        float roughness = materials[material].coefficients.roughness * read_map(material, ROUGHNESS_MAP, at.uv).g;
        if (metallic < 0.9 || roughness > FULLY_TRACED_ROUGHNESS || has_any(found.point.instance.flags, IS_EMISSIVE)) break;
        tint = found.tint * min(color_and_alpha(material, at).rgb, 1.0);
        ray.origin = just_above(found.contact);
        ray.direction = reflect(ray.direction, found.contact.facet_normal);
    }
    return found;
}

Surface surface_of(SolidHit found) {
    return read_surface(found.point, attributes_at(found.point), found.contact, found.V);
}
