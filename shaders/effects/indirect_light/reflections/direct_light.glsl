// The scene's lights on a surface that is seen in a mirror. Nothing here is random, since there is no second sample to
// take the noise away.

// With no more nodes than this, every leaf of the light BVH is visited. A larger tree is asked for a few lights.
const uint MOST_NODES_TO_VISIT = 64, CHOSEN_LIGHTS = 8;
// Only this many lights, the brightest, get a shadow ray. The dimmer lights are taken to be shadowed by the same share.
const uint SHADOW_RAYS = 2;

struct Unshadowed {
    vec3 reflected;
    LightSample light;
};

struct LightSum {
    Unshadowed brightest[SHADOW_RAYS];
    vec3 reflected; // by all the lights, without shadows
    vec3 ambient;   // their ambient terms
};

void add_light(inout LightSum sum, uint leaf, float chance, Surface surface, vec3 V) {
    if (!INDIRECT_LIGHT && !is_rect_light(leaf)) {
        Light light = lights[light_nodes[leaf].index];
        sum.ambient += light.ambient * arrival_at(light, surface.position).ambient / chance;
    }
    // Each light counts as one point. For a rectangle, these numbers give a point near its middle.
    LightSample light = sample_lit_pass_light(leaf, chance, surface.position, is_rect_light(leaf) ? vec2(0.3, 0.5) : vec2(0.0));
    Reflectance reflectance = lit_pass_reflectance(surface, V, light.L);
    Unshadowed added = Unshadowed(light.diffuse * reflectance.diffuse + light.specular * reflectance.specular, light);
    sum.reflected += added.reflected;

    // An insertion sort, brightest first.
    for (uint place = 0u; place < SHADOW_RAYS; place++) {
        if (mean_of(added.reflected) > mean_of(sum.brightest[place].reflected)) {
            Unshadowed displaced = sum.brightest[place];
            sum.brightest[place] = added;
            added = displaced;
        }
    }
}

LightSum sum_lights(Surface surface, vec3 V) {
    Unshadowed none = Unshadowed(vec3(0.0), NO_LIGHT_SAMPLE);
    LightSum sum = LightSum(Unshadowed[](none, none), vec3(0.0), vec3(0.0));
    bool visits_all = scene.light_node_count <= MOST_NODES_TO_VISIT;
    uint count = visits_all ? scene.light_node_count : CHOSEN_LIGHTS;
    for (uint i = 0u; i < count; i++) {
        while (visits_all && i + 1u < count && !is_in_lit_pass(i)) i++;
        uint leaf = i;
        float chance = 1.0;
        if (!visits_all) {
            leaf = choose_light(surface.position, surface.normal, (float(i) + 0.5) / float(CHOSEN_LIGHTS), chance);
            chance *= float(CHOSEN_LIGHTS);
        }
        if (chance > 0.0 && is_in_lit_pass(leaf)) add_light(sum, leaf, chance, surface, V);
    }
    return sum;
}

// Returns the light that goes on to V, and the lights' ambient terms.
vec3 direct_light(Surface surface, SolidHit found, out vec3 ambient) {
    // A highlight that is smaller than a pixel would sparkle.
    surface.least_alpha = 0.05;
    LightSum sum = sum_lights(surface, found.V);
    ambient = sum.ambient;

    vec3 tested = vec3(0.0), arriving = vec3(0.0);
    Unshadowed next = sum.brightest[0];
    [[dont_unroll]] for (uint place = 0u; place < SHADOW_RAYS; place++) {
        tested += next.reflected;
        arriving += unless_shadowed(next.reflected, next.light, found.contact);
        next = sum.brightest[1];
        if (next.reflected == vec3(0.0)) break;
    }
    return arriving + (sum.reflected - tested) * (mean_of(arriving) / max(mean_of(tested), TINY));
}
