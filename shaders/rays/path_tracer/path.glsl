// One path of light, followed backwards from the eye. This is the rendering equation (Kajiya, 1986):
//
//     light that leaves = light that is emitted + the integral, over all directions L, of f x N.L x light from L
//
// The path follows one direction at random in place of all of them. The mean of many paths is the integral.

// Russian roulette begins after this many bounces.
const uint SURE_BOUNCES = 3;
// The roulette spares nearly every path whose throughput is above this.
const float DIM_THROUGHPUT = 0.25;
// Passing through clear thin glass does not count as a bounce, so it needs a limit of its own.
const uint MOST_PANES = 1024;

struct Path {
    Ray ray;
    vec3 throughput;    // the share of the light at the ray's end that will reach the eye
    vec4 light;         // what has been gathered. Alpha is how much of it skips the tone map
    LastBounce last;
    uint bounces;
    uint events;        // a bit for each kind of event that it has been through
    vec3 absorption;    // of the glass that it is inside
    float squeeze;      // the part of the throughput that is only due to being inside glass
};

// Whether the path has only gone through things, and has not been reflected.
bool is_in_view(Path path) {
    return (path.events & ~(1u << REFRACTED)) == 0u;
}

bool is_after_matt(Path path) {
    return (path.events & 1u << MATT) != 0u;
}

void gather(inout Path path, vec4 found) {
    vec3 light = path.throughput * found.rgb;
    path.light += vec4(light, found.a * mean_of(light));
}

// A dim path is ended at random. A path that goes on is made brighter, to make up for those that were ended. So no
// light is lost on average.
bool survives_roulette(inout Path path, float u) {
    if (path.bounces <= SURE_BOUNCES) return true;
    float chance = min(brightest(path.throughput) / (DIM_THROUGHPUT * path.squeeze), 0.95);
    if (u >= chance) return false;
    path.throughput /= chance;
    return true;
}

void go_on(inout Path path, Surface surface, Contact contact, Scattering next) {
    bool goes_through = next.event == REFRACTED || next.event == PASSED_THROUGH;
    path.ray.origin = goes_through ? just_below(contact) : just_above(contact) + lift_towards(contact, next.L);
    path.ray.direction = next.L;
    path.ray.reach = FARTHEST;
    path.throughput *= next.weight;
    // A shadow ray goes straight through clear thin glass as well, so nothing else changes there.
    if (next.event == PASSED_THROUGH) return;

    path.ray.kind = BOUNCE_RAY;
    path.last = LastBounce(surface.position, surface.normal, next.pdf);
    path.bounces++;
    path.events |= 1u << next.event;
    if (next.event == REFRACTED && surface_has(IS_SOLID_GLASS)) {
        path.absorption = contact.is_front ? layers.absorption : vec3(0.0);
        path.squeeze = contact.is_front ? max(layers.inverse_ior * layers.inverse_ior, 1e-6) : 1.0;
    }
}

// Chooses a light for the surface, and turns the path. Returns the event: what became of the path.
uint bounce(inout Path path, Surface surface, Contact contact, inout Sequence sequence, inout DirectLight direct) {
    vec3 V = -path.ray.direction;
    bool has_bounces_left = path.bounces <= pass.max_bounces;

    vec2 u_light = next_pair(sequence), u_choices = next_pair(sequence);
    LightSample light = sample_light(surface.position, surface.normal, u_choices.x, u_light);
    if (!has_bounces_left || is_within_glass(contact)) light.distance = 0.0;
    Lobes lobes = lobes_of(surface, V);
    direct.light = path.throughput * reflected_light(light, surface, lobes, V, is_after_matt(path));
    direct.shadow_ray = shadow_ray_to(light, contact);

    Scattering next = scatter(surface, contact, lobes, V, next_pair(sequence), u_choices.x);
    if (!has_bounces_left && next.event != PASSED_THROUGH) return OUT_OF_BOUNCES;
    if (!(brightest(next.weight) > 0.0) || next.L == vec3(0.0)) return ABSORBED;
    go_on(path, surface, contact, next);
    // Passing a pane is no bounce. With a roulette at each, hardly any path would get through many of them.
    return next.event == PASSED_THROUGH || survives_roulette(path, u_choices.y) ? next.event : LOST_AT_ROULETTE;
}

// Reads the surface that the ray has hit, and gathers the light that it gives off itself.
Surface meet_surface(inout Path path, Hit hit, out Contact contact) {
    // The Beer-Lambert law.
    if ((SCENE_FLAGS & IS_SOLID_GLASS) != 0u) path.throughput *= exp(-path.absorption * hit.distance);

    vec3 V = -path.ray.direction;
    MeshPoint point = mesh_point(read_instance(hit.instance), hit.triangle, hit.barycentrics);
    Attributes at = attributes_at(point);
    contact = contact_at(point, path.ray, hit.distance);
    note_hit(hit.instance, contact.position, path.throughput);
    vec4 own_light = light_from_surface(point, hit.triangle, at, contact.position, V, path.last, is_in_view(path));
    gather(path, own_light);
    Surface surface = read_surface(point, at, contact, V);
    note_guides_of_surface(surface, own_light.rgb, hit.distance);
    return surface;
}

void meet_sky(inout Path path) {
    note_escape(path.ray, path.throughput);
    vec4 light = light_from_sky(path.ray.direction, path.last, is_in_view(path));
    gather(path, light);
    note_guides_of_sky(light.rgb);
}

#include "effects/fog/path_events.glsl"

// The light that one path brings back along a ray from the camera.
vec4 follow_path(Ray ray, Sequence sequence) {
    LastBounce camera = LastBounce(ray.origin, ray.direction, 0.0);
    Path path = Path(ray, vec3(1.0), vec4(0.0), camera, 0u, 0u, vec3(0.0), 1.0);
    for (uint step = 0u; step < pass.max_bounces + 2u + MOST_PANES; step++) {
        path.ray.seed = hash(sequence.seed + sequence.index);
        Hit hit = trace_and_count(path.ray);

        uint event = ESCAPED;
        DirectLight direct = NO_DIRECT_LIGHT;
        float stop = FOG ? cross_fog(path, hit, step == 0u, sequence) : ENDLESS;
        if (stop < ENDLESS) {
            if (!has_guides) note_guides_behind_fog(path, hit);
            event = scatter_in_fog(path, stop, sequence);
        } else if (hit.instance == NOTHING) {
            meet_sky(path);
        } else {
            Contact contact;
            Surface surface = meet_surface(path, hit, contact);
            bool reflects = surface_has(IS_PHONG | IS_MICROFACET);
            event = reflects ? OUT_OF_BOUNCES : ABSORBED;
            // After the last bounce, the ray only looks for glowing surfaces. Their light is a part of the last
            // surface's direct light.
            if (reflects && (path.bounces <= pass.max_bounces || surface_has(IS_CLEAR_THIN_GLASS))) {
                event = bounce(path, surface, contact, sequence, direct);
            }
        }

        // The shadow ray is traced last, when the surface's many values are no longer needed and take up no registers.
        vec3 arriving = past_shadow(direct);
        path.light.rgb += arriving;
        note_shadow_ray(direct, arriving);
        note_event(event, path.light.rgb);
        if (event >= ABSORBED) break;
    }
    return path.light;
}
