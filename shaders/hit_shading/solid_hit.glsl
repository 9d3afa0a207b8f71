// The first surface along a ray that is not glass. Glass tints the ray here, but does not bend it.

const uint MOST_GLASS_SURFACES = 6;

struct SolidHit {
    bool is_hit;
    bool is_behind_glass;
    vec3 tint;
    vec3 V;
    uint triangle;
    MeshPoint point;
    Contact contact;
};

SolidHit trace_past_glass(Ray ray) {
    SolidHit found;
    found.is_behind_glass = false;
    found.tint = vec3(1.0);
    found.V = -ray.direction;
    for (uint surfaces = 0u; surfaces <= MOST_GLASS_SURFACES; surfaces++) {
        Hit hit = trace(ray);
        found.is_hit = hit.instance != NOTHING;
        if (!found.is_hit) break;
        found.triangle = hit.triangle;
        found.point = mesh_point(read_instance(hit.instance), hit.triangle, hit.barycentrics);
        found.contact = contact_at(found.point, ray, hit.distance);
        if (!has_any(found.point.instance.flags, IS_SOLID_GLASS | IS_THIN_GLASS)) break;

        // Solid glass takes its toll once, as the ray enters.
        if (found.contact.is_front || has_any(found.point.instance.flags, IS_THIN_GLASS)) {
            Attributes at = attributes_at(found.point);
            float passing = through_thin_glass(found.point, at.uv, ray.direction);
            if (passing < 0.5) break;
            found.tint *= passing * min(color_and_alpha(found.point.instance.material, at).rgb, 1.0);
        }
        found.is_behind_glass = true;
        ray.origin = just_below(found.contact);
        ray.reach -= hit.distance;
    }
    return found;
}

Surface surface_of(SolidHit found) {
    return read_surface(found.point, attributes_at(found.point), found.contact, found.V);
}
