// What happens to a path in fog. rays/path_tracer/path.glsl includes this, after its `Path`.

// Gathers the light that the fog scatters along the ray. Returns how far the ray gets before the fog stops it. That is
// ENDLESS if it gets through.
float cross_fog(inout Path path, Hit hit, bool is_first_ray, inout Sequence sequence) {
    // The camera's ray is cut off at the near and the far plane, but the fog is not.
    float cut_off = is_first_ray ? distance(pass.eye, path.ray.origin) : 0.0;
    Ray whole = path.ray;
    whole.origin -= cut_off * whole.direction;
    vec2 span = span_in_fog(whole.origin, whole.direction, hit.instance == NOTHING ? ENDLESS : cut_off + hit.distance);

    if (path.bounces <= pass.max_bounces) path.light.rgb += path.throughput * light_from_fog(whole, span, sequence);
    float stop = span.x + free_flight(next_pair(sequence).x);
    return stop < span.y ? stop - cut_off : ENDLESS;
}

// The fog stops a ray at random, and the denoiser's guides must have no such noise. So a copy of the path goes on.
void note_guides_behind_fog(Path copy, Hit hit) {
    Contact contact;
    if (hit.instance == NOTHING) {
        meet_sky(copy);
    } else {
        meet_surface(copy, hit, contact);
    }
    has_guides = true;
}

// Turns the path at a point in the fog. Returns the event.
uint scatter_in_fog(inout Path path, float distance, inout Sequence sequence) {
    vec3 P = path.ray.origin + distance * path.ray.direction;
    // The fog fills its whole box, and so any glass in it too.
    path.throughput *= exp(-path.absorption * distance);
    note_hit(IN_FOG, P, path.throughput);
    if (path.bounces > pass.max_bounces) return OUT_OF_BOUNCES;
    path.throughput *= fog.albedo;
    if (!(brightest(path.throughput) > 0.0)) return ABSORBED;

    vec3 L = sample_phase(path.ray.direction, next_pair(sequence));
    path.last = LastBounce(P, NO_NORMAL, phase(dot(L, path.ray.direction)));
    path.ray = Ray(P, L, FARTHEST, BOUNCE_RAY, 0u, 0u);
    path.bounces++;
    // Fog spreads light as widely as a matt surface does.
    path.events |= 1u << MATT;
    return survives_roulette(path, next_pair(sequence).x) ? SCATTERED_IN_FOG : LOST_AT_ROULETTE;
}
