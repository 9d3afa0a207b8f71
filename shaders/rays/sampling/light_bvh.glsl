// Choosing one light among thousands. The lights are the leaves of a binary tree, the light BVH. From the root down,
// each step takes one of two children at random, and more often the one that seems brighter from here
// (Conty Estevez and Kulla, 2018).

// What a node is. A punctual light is a point, spot or directional one: no ray can hit it by chance.
// Darkness is the only node of a scene without light.
const uint BRANCH = 0, PUNCTUAL_LIGHT = 1, AREA_LIGHT = 2, ENVIRONMENT_LIGHT = 3, DARKNESS = 4;

// The kinds of light that are sampled, with a bit for each. The driver removes the code for the others.
layout(constant_id = 92) const uint LIGHT_KINDS = 0;

bool is_sampled(uint kind) {
    return (LIGHT_KINDS >> kind & 1u) != 0u;
}

bool is_kind(uint kind, uint wanted) {
    return is_sampled(wanted) && kind == wanted;
}

struct LightNode {
    vec3 center;         // a sphere around its lights. The sun and the environment are very far away
    float radius;
    float steady;        // the strength of those lights that do not fade with distance
    float fading;        // the strength of the others, at distance 1
    float softening;     // what constant attenuation adds to the squared distance
    float inverse_range; // of the light that reaches farthest
    vec3 axis;           // a cone outside which it gives no light
    float cos_cone;
    uint kind;
    uint index;          // the first of its two children, its place in the lights, or its instance
    uint parent;
    uint rect;           // for a rectangular light, its place in the lights
    uint first_triangle; // these three are for an area light
    uint cell_count;
    uint area_cdf;
    float shadow_radius; // for a punctual light
    uint cells_across;   // see area_lights.glsl
};

layout(set = 0, binding = 9, std430) readonly buffer LightNodes {
    LightNode light_nodes[];
};

// A guess at the light that a node gives to a surface. A poor guess only adds noise, as long as it is above 0 wherever
// there is light.
float importance(LightNode node, vec3 P, vec3 N) {
    if (!is_sampled(ENVIRONMENT_LIGHT) && node.kind == ENVIRONMENT_LIGHT) return 0.0;
    vec3 to_center = node.center - P;
    float distance = max(length(to_center), TINY);
    float facing = clamp((dot(N, to_center) + node.radius) / distance, 0.0, 1.0);
    // A point in fog has no normal.
    if (FOG && N == vec3(0.0)) facing = 1.0;
    float in_cone = step(node.cos_cone * distance, dot(node.axis, -to_center));
    float x = max(distance - node.radius, 0.0) * node.inverse_range;
    float window = max(1.0 - (x * x) * (x * x), 0.0);
    float squared = max(distance * distance, 0.25 * node.radius * node.radius) + node.softening;
    return facing * in_cone * window * (node.steady + node.fading / max(squared, 1e-12));
}

// The chances of a branch's two children. Both are 0 if neither gives any light here.
vec2 chances_of_children(uint branch, vec3 P, vec3 N) {
    uint first = light_nodes[branch].index;
    vec2 guesses = vec2(importance(light_nodes[first], P, N), importance(light_nodes[first + 1u], P, N));
    // The root separates the sun and the sky from the lamps. The guess ignores shadows, and indoors the sun is often
    // hidden, so neither child's chance may get very small.
    if (branch == 0u) guesses = sign(guesses) * max(guesses, 0.1 * guesses.yx);
    return guesses / max(guesses.x + guesses.y, 1e-30);
}

// Returns a leaf, and the chance that it had of being chosen. The chance is 0 if no light was found.
uint choose_light(vec3 P, vec3 N, float u, out float chance) {
    uint node = 0u;
    chance = 1.0;
    while (light_nodes[node].kind == BRANCH) {
        vec2 chances = chances_of_children(node, P, N);
        bool takes_second = u >= chances.x && chances.y > 0.0;
        float taken = takes_second ? chances.y : chances.x;
        u = reused(u, takes_second ? chances.x : 0.0, max(taken, TINY));
        chance *= taken;
        node = light_nodes[node].index + (takes_second ? 1u : 0u);
    }
    return node;
}

// The chance that `choose_light` would have returned this leaf.
float chance_of_light(uint leaf, vec3 P, vec3 N) {
    if (leaf == NOTHING) return 0.0;
    float chance = 1.0;
    for (uint node = leaf; node != 0u; node = light_nodes[node].parent) {
        uint parent = light_nodes[node].parent;
        vec2 chances = chances_of_children(parent, P, N);
        chance *= node == light_nodes[parent].index ? chances.x : chances.y;
    }
    return chance;
}
