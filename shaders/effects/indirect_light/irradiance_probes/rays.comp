#version 460
// The rays that fill the probes. They are the same in every round, so light that stands still cannot flicker.
// Variants: RAY_QUERY ATLAS

#define INDIRECT_SET 1
#extension GL_EXT_samplerless_texture_functions : require

#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/irradiance_probes/grid.glsl"
#include "effects/indirect_light/irradiance_probes/update.glsl"
#include "effects/indirect_light/hit_shading/includes.glsl"

layout(constant_id = 103) const uint PROBE_RAY_KIND = 0;

const float NEAR_IN_CELLS = 4.0;
const uint ALL_DIRECT_RAYS = SUBSETS * DIRECT_RAY_COUNT;
// The environment is read from the mip level whose faces are this many texels wide. In a sharper level, the sun would
// fall between the rays.
const float SKY_TEXELS = 8.0;

// The spherical Fibonacci points: `count` directions that cover the sphere evenly.
vec3 spread_direction(uint number, uint count) {
    float height = 1.0 - (2.0 * float(number) + 1.0) / float(count);
    vec2 around_axis = sqrt(1.0 - height * height) * spiral(number);
    return vec3(around_axis.x, height, around_axis.y);
}

Ray ray_from_probe(vec3 P, vec3 direction, float reach, uint number) {
    return Ray(P, direction, reach, BOUNCE_RAY, hash(number), 0u);
}

// How far the nearest surface is, for one texel of the probe's distance map.
ProbeRay wall_ray(vec3 P, uint texel) {
    vec3 direction = direction_of_texel(texel, DISTANCE_SIDE);
    SolidHit found = trace_past_glass(ray_from_probe(P, direction, FARTHEST_WALL * indirect.cell_size, texel));
    float in_cells = found.is_hit ? distance(P, found.contact.position) / indirect.cell_size : FARTHEST_WALL;
    return ProbeRay(direction, in_cells, vec4(0.0));
}

// irradiance.comp tells from these whether the probe is inside something.
float finding_of(SolidHit found, vec3 P) {
    if (!found.is_hit) return SKY_OR_FAR_FRONT;
    bool is_near = distance(P, found.contact.position) < NEAR_IN_CELLS * indirect.cell_size;
    if (found.contact.is_front) return is_near ? NEAR_FRONT : SKY_OR_FAR_FRONT;
    if (!has_any(found.point.instance.flags, IS_DOUBLE_SIDED)) return ONE_SIDED_BACK;
    return is_near ? NEAR_BACK : FAR_BACK;
}

// What the surface reflects of the light that the probes had after the last round. So each round adds one more bounce.
// This light changes slowly from one direction to the next, and a few rays are enough for it.
ProbeRay bounce_ray(vec3 P, uint number) {
    vec3 direction = spread_direction(number, BOUNCE_RAY_COUNT);
    SolidHit found = trace_past_mirror(ray_from_probe(P, direction, FARTHEST, number));
    vec3 radiance = vec3(0.0);
    if (found.is_hit && this_round.is_first == 0u) {
        Surface surface = surface_of(found);
        ProbeLight falling = probe_light_on(surface, found);
        // Guessed light is not passed on. A guess that was too bright would spread through a whole dark room.
        radiance = found.tint * whole_albedo(surface, found.V) * falling.irradiance * falling.confidence;
    }
    return ProbeRay(direction, finding_of(found, P), vec4(radiance * (4.0 * PI / float(BOUNCE_RAY_COUNT)), 0.0));
}

// Two kinds of ray can find an emissive surface, and they share its light by multiple importance sampling.
// This is the share of `emissive_ray`. The smaller the surface looks, the larger this share is.
float emissive_ray_share(float area_pdf) {
    return power_heuristic(0.5 * float(EMISSIVE_RAY_COUNT) * area_pdf, float(DIRECT_RAY_COUNT) / (4.0 * PI));
}

// Finds the light of the sky, of glowing surfaces, and of surfaces that the lights shine on. These sources can be small
// and bright, so they need many rays.
ProbeRay direct_ray(vec3 P, uint number_in_subset) {
    uint number = number_in_subset * SUBSETS + this_round.subset;
    vec3 direction = spread_direction(number, ALL_DIRECT_RAYS);
    SolidHit found = trace_past_mirror(ray_from_probe(P, direction, FARTHEST, number));

    vec4 light = vec4(0.0, 0.0, 0.0, 1.0);
    if (found.is_hit) {
        Surface surface = surface_of(found);
        light = vec4(own_light(found), 0.0);
        if (surface_has(IS_EMISSIVE)) {
            float d = distance(P, surface.position);
            uint cell = cell_at(found.point, found.triangle);
            light.rgb *= 1.0 - emissive_ray_share(area_light_pdf(found.point, cell, direction, d));
        }
        Sequence sequence = Sequence(number, 0u);
        light.rgb += light_on_matt(surface, found.contact, whole_albedo(surface, found.V), sequence);
    } else {
        light.rgb = blurred_environment(-found.V, SKY_TEXELS);
    }
    return ProbeRay(direction, 0.0, vec4(found.tint, 1.0) * light * (4.0 * PI / float(DIRECT_RAY_COUNT)));
}

// A ray that is aimed at an emissive surface. The lit pass takes no light from such surfaces, so all their light
// comes from the probes.
ProbeRay emissive_ray(vec3 P, uint number_in_subset) {
    Sequence sequence = Sequence(this_round.subset * EMISSIVE_RAY_COUNT + number_in_subset, 1u);
    // The light BVH needs a normal, so each ray first chooses the upper or the lower half of the sphere.
    vec2 u_choices = next_pair(sequence);
    vec3 half_sphere = vec3(0.0, u_choices.y < 0.5 ? 1.0 : -1.0, 0.0);
    float chance;
    uint leaf = choose_light(P, half_sphere, u_choices.x, chance);
    bool is_emissive = light_nodes[leaf].kind == AREA_LIGHT && !is_in_lit_pass(leaf);
    LightSample light = NO_LIGHT_SAMPLE;
    if (is_emissive && chance > 0.0) light = sample_area_light(leaf, chance, P, next_pair(sequence));

    vec3 arriving = vec3(0.0);
    if (light.distance > 0.0 && dot(light.L, half_sphere) > 0.0) {
        arriving = 2.0 * PI * light.diffuse * emissive_ray_share(light.pdf / chance);
        // It goes through glass just as the direct rays do.
        SolidHit found = trace_past_glass(ray_from_probe(P, light.L, light.distance, number_in_subset));
        arriving *= found.is_hit ? vec3(0.0) : found.tint;
    }
    return ProbeRay(light.L, 0.0, vec4(arriving / float(EMISSIVE_RAY_COUNT), 0.0));
}

void main() {
    uint probe = gl_GlobalInvocationID.x, number = this_round.first_ray + gl_WorkGroupID.y;
    if (probe >= indirect.probe_count) return;
    vec3 P = probe_position(probe);

    // The three kinds that carry light lie one after another in the buffer.
    const uint FIRST_DIRECT_RAY = BOUNCE_RAY_COUNT, FIRST_EMISSIVE_RAY = FIRST_DIRECT_RAY + DIRECT_RAY_COUNT;
    if (PROBE_RAY_KIND == WALL_RAYS) probe_rays[place_of_ray(probe, number)] = wall_ray(P, number);
    if (PROBE_RAY_KIND == BOUNCE_RAYS) probe_rays[place_of_ray(probe, number)] = bounce_ray(P, number);
    if (PROBE_RAY_KIND == DIRECT_RAYS) probe_rays[place_of_ray(probe, FIRST_DIRECT_RAY + number)] = direct_ray(P, number);
    if (PROBE_RAY_KIND == EMISSIVE_RAYS) probe_rays[place_of_ray(probe, FIRST_EMISSIVE_RAY + number)] = emissive_ray(P, number);
}
