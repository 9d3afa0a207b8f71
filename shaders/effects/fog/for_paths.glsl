// Fog in the path tracer. Each ray of a path does two things in it. It gathers the direct light that is scattered along
// its length, from one point that is chosen near the lights. And it may itself be scattered, at a point that is chosen
// by the transmittance.

#include "effects/fog/beam.glsl"

// A path's record has this in place of an instance, where the path is scattered.
const uint IN_FOG = NOTHING - 1u;
// Air faces every way.
const vec3 NO_NORMAL = vec3(0.0);
// With no more nodes than this, every light guides the choice of the point. From a larger light BVH a few are chosen.
const uint MOST_GUIDING_NODES = 64, CHOSEN_GUIDES = 4;

// A light's own way to choose the point, and a guess at the light that it gives to the ray.
struct Guide {
    vec2 span;
    Equiangular fan;
    float weight;
    float far_weight; // the sun and the environment have this in place of `weight`
};

// `span` is the ray's way through the fog. `u` decides which lights are chosen from a large tree.
Guide guide(uint number, Ray ray, vec2 span, float u) {
    uint index = number;
    if (scene.light_node_count > MOST_GUIDING_NODES) {
        vec3 P = ray.origin + mix(span.x, span.y, (float(number) + u) / float(CHOSEN_GUIDES)) * ray.direction;
        float chance;
        index = choose_light(P, NO_NORMAL, fract(17.0 * u + 0.618 * float(number)), chance);
    }
    Guide found = Guide(vec2(0.0), Equiangular(0.0, 1.0, 1.0), 0.0, 0.0);
    if (light_nodes[index].kind == BRANCH || light_nodes[index].kind == DARKNESS) return found;
    LightNode node = light_nodes[index];
    vec3 to_light = node.center - ray.origin;
    if (length(to_light) + node.radius > 1e14) {
        found.far_weight = node.steady * (span.y - span.x);
        return found;
    }

    found.span = span_in_range(span, ray.direction, to_light, node.inverse_range);
    found.span = span_in_cone(found.span, ray.direction, to_light, node.axis, node.cos_cone);
    float extent = found.span.y - found.span.x;
    if (extent <= 0.0) return found;
    float softening = node.fading > 0.0 ? node.softening + node.radius * node.radius : extent * extent;
    found.fan = equiangular(found.span, ray.direction, to_light, softening);
    float strength = node.fading * found.fan.angle / found.fan.gap + node.steady * extent;
    found.weight = strength * exp(-fog.density * (found.span.x - span.x));
    return found;
}

// The distance at which a ray that enters the fog is scattered or absorbed, if the fog were endless.
float free_flight(float u) {
    return -log(1.0 - u) / fog.density;
}

// Chooses a distance within `span`, by one of the guides or by the transmittance. Its pdf is that of all those methods
// together, which is multiple importance sampling.
float choose_distance(Ray ray, vec2 span, vec2 u, float u_guides, out float pdf) {
    uint count = scene.light_node_count > MOST_GUIDING_NODES ? CHOSEN_GUIDES : scene.light_node_count;
    float guided = 0.0, far = 0.0;
    Guide chosen;
    for (uint i = 0u; i < count; i++) {
        // Each guide replaces the chosen one by its share of the weight so far, which is reservoir sampling.
        Guide next = guide(i, ray, span, u_guides);
        far += next.far_weight;
        if (next.weight <= 0.0) continue;
        guided += next.weight;
        float share = next.weight / guided;
        if (u.x < share) chosen = next;
        u.x = u.x < share ? reused(u.x, 0.0, share) : reused(u.x, share, max(1.0 - share, TINY));
    }

    // The guides ignore the transmittance, so they are trusted less in thick fog.
    float stopped = max(1.0 - exp(-fog.density * (span.y - span.x)), 1e-6);
    float trust = guided / max(guided + far, TINY) * (0.95 - 0.5 * stopped * stopped);
    float t = u.x < trust
        ? turned_by(chosen.fan, chosen.span.x, tan(u.y * chosen.fan.angle))
        : span.x + free_flight(u.y * stopped);
    t = clamp(t, span.x, span.y);

    pdf = (1.0 - trust) * fog.density * exp(-fog.density * (t - span.x)) / stopped;
    for (uint i = 0u; i < count; i++) {
        Guide other = guide(i, ray, span, u_guides);
        bool could_choose_it = other.weight > 0.0 && t >= other.span.x && t <= other.span.y;
        if (could_choose_it) pdf += trust * other.weight / guided * equiangular_pdf(other.fan, t);
    }
    return t;
}

// The direct light that the fog scatters back along a ray, within `span`.
vec3 light_from_fog(Ray ray, vec2 span, inout Sequence sequence) {
    vec2 u_distance = next_pair(sequence), u_choices = next_pair(sequence), u_light = next_pair(sequence);
    if (span.y <= span.x) return vec3(0.0);
    float pdf;
    float t = choose_distance(ray, span, u_distance, u_choices.y, pdf);
    vec3 P = ray.origin + t * ray.direction;
    LightSample light = sample_light(P, NO_NORMAL, u_choices.x, u_light);

    float turning = phase(dot(light.L, ray.direction));
    float weight = light.pdf > 0.0 ? light_sample_weight(light.pdf, turning) : 1.0;
    float scattered = fog.density * exp(-fog.density * (t - span.x)) / max(pdf, TINY);
    Ray shadow_ray = Ray(P, light.shadow_direction, light.distance, SHADOW_RAY, ray.seed + 1u, glass_to_pass(light));
    return past_shadow(DirectLight(weight * scattered * PI * turning * fog.albedo * light.diffuse, shadow_ray));
}

// Chooses a direction whose pdf is the phase function.
vec3 sample_phase(vec3 direction, vec2 u) {
    float g = fog.anisotropy;
    float cosine = 2.0 * u.x - 1.0;
    if (abs(g) > 1e-3) {
        float ratio = (1.0 - g * g) / (1.0 + g * cosine);
        cosine = clamp((1.0 + g * g - ratio * ratio) / (2.0 * g), -1.0, 1.0);
    }
    return around(direction, cosine, u.y);
}
