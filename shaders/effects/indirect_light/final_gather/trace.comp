#version 460
// The final gather. A probe knows the light only at its own place, so the probes miss what is smaller than a cell. Here
// each pixel sends rays of its own, and asks the probes only at the surfaces that those rays hit. The probes' errors
// are then averaged over all directions, and hardly show.
// Variants: RAY_QUERY ATLAS

#include "effects/indirect_light/g_buffer/for_rays.glsl"
#include "effects/indirect_light/hit_shading/includes.glsl"
#include "rays/denoiser/samples.glsl"

// A surface whose direct light is this many times its probes' light is likely to be inside a lamp. Much light bounces
// there that the probes know nothing of, so the ray goes on.
const float BRIGHT_SPOT = 50.0;
const uint MOST_GATHER_BOUNCES = 4;

// Both rays can find the environment and the emissive surfaces, and share that light by multiple importance sampling.
// This one is aimed at them. The lit pass adds the scene's other lights by itself.
vec3 aimed_ray(vec3 P, vec3 N, inout Sequence sequence) {
    if (!ENVIRONMENT && (SCENE_FLAGS & IS_EMISSIVE) == 0u) return vec3(0.0);
    float chance;
    uint leaf = choose_light(P, N, next_pair(sequence).x, chance);
    vec2 u = next_pair(sequence);
    if (chance <= 0.0 || is_in_lit_pass(leaf)) return vec3(0.0);

    LightSample light = sample_leaf(leaf, chance, P, u);
    float NdotL = dot(N, light.L);
    if (NdotL <= 0.0 || light.distance <= 0.0) return vec3(0.0);
    vec3 arriving = light.diffuse * light_let_through(trace(Ray(P, light.L, light.distance, SHADOW_RAY, 0u, IS_GLASS)));
    return arriving * NdotL * power_heuristic(light.pdf, cosine_pdf(N, light.L));
}

// The pdf with which `aimed_ray` would have chosen the direction of a ray that has found this.
float aimed_pdf(SolidHit found, vec3 P, vec3 N) {
    if (!found.is_hit) {
        if (!ENVIRONMENT || !is_sampled(ENVIRONMENT_LIGHT)) return 0.0;
        return chance_of_light(scene.environment_leaf, P, N) * environment_pdf(-found.V);
    }
    if (!has_any(found.point.instance.flags, IS_EMISSIVE)) return 0.0;
    float d = distance(P, found.contact.position);
    float on_light = area_light_pdf(found.point, cell_at(found.point, found.triangle), -found.V, d);
    return chance_of_light(found.point.instance.light, P, N) * on_light;
}

// The share that the second ray keeps of the light from a source that it has found along L.
float bounce_share(SolidHit found, vec3 P, vec3 N, vec3 L) {
    // No aimed ray finds a light by way of a mirror.
    float other_pdf = found.V == -L ? aimed_pdf(found, P, N) : 0.0;
    return other_pdf > 0.0 ? power_heuristic(cosine_pdf(N, L), other_pdf) : 1.0;
}

// This one goes where a matt surface would send it.
vec3 bounce_ray(vec3 P, vec3 N, Sequence sequence) {
    vec3 light = vec3(0.0), throughput = vec3(1.0);
    for (uint bounces = 1u; bounces <= MOST_GATHER_BOUNCES; bounces++) {
        vec3 L = sample_cosine(N, next_pair(sequence));
        SolidHit found = trace_past_mirror(Ray(P, L, FARTHEST, BOUNCE_RAY, hash(sequence.seed + sequence.index), 0u));
        throughput *= found.tint;
        float share = bounces == 1u ? bounce_share(found, P, N, L) : 1.0;
        if (!found.is_hit) {
            if (ENVIRONMENT) light += throughput * share * environment_radiance(-found.V);
            break;
        }

        Surface surface = surface_of(found);
        light += throughput * share * own_light(found);
        throughput *= whole_albedo(surface, found.V);
        vec3 direct = light_on_matt(surface, found.contact, vec3(1.0), sequence);
        vec3 from_probes = probe_light_on(surface, found).irradiance;
        bool goes_on = bounces < MOST_GATHER_BOUNCES && mean_of(direct) > BRIGHT_SPOT * mean_of(from_probes);
        light += throughput * (goes_on ? direct : direct + from_probes);
        if (!goes_on) break;
        P = just_above(found.contact);
        N = surface.normal;
    }
    return light;
}

void main() {
    ivec2 pixel = pixel_of_invocation();
    if (any(greaterThanEqual(pixel, indirect.g_buffer_size))) return;
    Geometry geometry = geometry_at(pixel);

    vec3 irradiance = vec3(0.0);
    if (geometry.depth > 0.0) {
        Sequence sequence = Sequence(pass.sample_index, hash(uint(pixel.x) + hash(uint(pixel.y))));
        vec3 P = just_above_pixel(pixel, geometry);
        irradiance = aimed_ray(P, geometry.normal, sequence);
        irradiance += bounce_ray(P, geometry.normal, sequence);
    }
    // Irradiance has no texture in it, so its albedo is white.
    Guides guides = Guides(vec3(1.0), geometry.normal, geometry.depth);
    add_sample(pixel, pass.sample_index, vec4(storable(irradiance * indirect.exposure), 0.0), guides);
}
