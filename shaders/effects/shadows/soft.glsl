// Percentage-closer soft shadows (PCSS; Fernando, 2005). A light with a radius is a disc, and a blocker may hide only a
// part of it. That makes a penumbra, which is wider when the blocker is farther from P. So the shader first finds the
// blockers, and then filters the shadow over the width of their penumbra.

// This sampler reads the maps as depths, and does not compare them.
layout(set = 0, binding = 7) uniform sampler depth_sampler;

const uint MAX_SEARCH_TAPS = 36, MAX_FILTER_TAPS = 128;
const float FIRST_TAPS = 16.0;

// A tap is a read of the map at an offset from P, across the light's rays. The `gap` says how far a blocker is from P,
// along the ray through a tap. For a directional light it is a distance. For other lights it is that distance divided
// by the distance from the blocker to the light. In both cases, penumbra = radius x gap.
struct Receiver {
    int map;
    vec3 position;
    mat2x3 across;
    mat3x4 to_clip;      // takes (offset, 1), unless the light has a cube
    vec2 slope;          // the gap to the surface's own plane, for each unit of offset
    float radius;        // the light's
    float depth_per_gap; // in clip space
};

struct Tap {
    vec3 at; // u, v and the map
    vec2 zw; // in clip space
    bool is_in_map;
};

// On a cube each tap finds its own face, so a wide filter crosses an edge without a seam.
Tap locate(Light light, Receiver receiver, vec2 offset) {
    MapPoint point = MapPoint(receiver.map, receiver.to_clip * vec3(offset, 1.0));
    if (has_cube(light)) point = on_cube(light, receiver.position - light.position + receiver.across * offset);
    vec2 at = light.kind == DIRECTIONAL ? point.clip.xy : point.clip.xy / max(point.clip.w, TINY);
    return Tap(vec3(0.5 * at + 0.5, point.map), point.clip.zw, max(abs(at.x), abs(at.y)) < 1.0);
}

// A smaller gap than this is not a blocker. It is the receiving surface itself, or lies well outside the cone from P to
// the light.
float least_gap(Receiver receiver, vec2 offset) {
    return max(dot(receiver.slope, offset), 0.35 * length(offset) / receiver.radius);
}

// The mean radius of the penumbrae that the blockers within `reach` would give. 0 if there are none.
float find_penumbra(Light light, Receiver receiver, float reach, float texel) {
    float count = clamp(0.7 * reach / texel, 4.0, float(MAX_SEARCH_TAPS));
    float spacing = reach / count;
    float gap_per_depth = 1.0 / receiver.depth_per_gap;
    vec2 sum = vec2(0.0), turn = vec2(1.0, 0.0);
    for (float i = 0.5; i < count; i++, turn = GOLDEN_TURN * turn) {
        // The taps are closer together near P, so that they find a small blocker, whose penumbra is narrow.
        float away = spacing * i;
        Tap tap = locate(light, receiver, away * turn);
        float depth = textureLod(sampler2DArray(shadow_depths, depth_sampler), tap.at, 0.0).r;
        float gap = (depth * tap.zw.y - tap.zw.x) * gap_per_depth;
        float penumbra = min(receiver.radius * gap, reach), inside = penumbra / max(away, penumbra);
        bool blocks = tap.is_in_map && gap > max(dot(receiver.slope, away * turn), 0.0);
        // A blocker counts less if its penumbra does not reach P. It counts more if it is near P. That is because the
        // map holds the side of the blocker that faces the light, and the outline that casts the shadow lies behind
        // that side.
        float weight = i * (inside * inside) * (inside * inside) * reach / (penumbra + texel);
        sum += blocks ? weight * vec2(penumbra, 1.0) : vec2(0.0);
        if (i + 1.0 >= count) break; // see add_listed_lights
    }
    return sum.x / max(sum.y, TINY);
}

// A comparison sampler may not blend on every device, and without that a wide filter shows each texel as a block.
float bilinear_compare(vec3 at, float depth) {
    float side = float(textureSize(shadow_depths, 0).x);
    vec2 corner = floor(at.xy * side + 0.5), share = at.xy * side + 0.5 - corner;
    vec4 depths = textureGather(sampler2DArray(shadow_depths, depth_sampler), vec3(corner / side, at.z));
    vec4 lit = step(depths, vec4(depth));
    return mix(mix(lit.w, lit.z, share.x), mix(lit.x, lit.y, share.x), share.y);
}

// PCF over a disc. The taps lie on a fixed spiral, so there is no noise that moves from frame to frame.
float filter_disc(Light light, Receiver receiver, float radius, float count) {
    vec2 sum = vec2(0.0), turn = vec2(1.0, 0.0);
    for (float i = 0.0; i < count; i++, turn = GOLDEN_TURN * turn) {
        vec2 offset = radius * sqrt((i + 0.5) / count) * turn;
        Tap tap = locate(light, receiver, offset);
        float depth = (tap.zw.x + least_gap(receiver, offset) * receiver.depth_per_gap) / max(tap.zw.y, TINY);
        // The rim fades out, so that no band shows where a shadow begins or where the count changes.
        float weight = tap.is_in_map ? min(3.0 * (count - i) / count, 1.0) : 0.0;
        sum += weight * vec2(bilinear_compare(tap.at, depth), 1.0);
        if (i + 1.0 >= count) break; // see add_listed_lights
    }
    return sum.y > 0.0 ? sum.x / sum.y : 1.0;
}

// The radius of the search is somewhat larger than any penumbra that P can be in. No blocker lies outside the scene's
// box, and few lie very near the light.
float search_radius(Light light, vec3 P, vec3 L) {
    vec3 to_sides = mix(P - frame.scene_min, frame.scene_max - P, greaterThan(L, vec3(0.0))) / max(abs(L), 1e-6);
    float gap = max(min(min(to_sides.x, to_sides.y), to_sides.z), 0.0);
    if (light.kind != DIRECTIONAL) gap = min(gap / max(distance(light.position, P) - gap, TINY), 3.0);
    return 1.2 * shadow_maps[light.first_shadow_map].light_radius * gap;
}

// Whether the ray from P to the light passes within `reach` of anything except the ground. If it does not, P is a point
// of the ground that is far from any penumbra.
bool passes_near_objects(vec3 P, vec3 L, float reach) {
    vec2 span = span_in_box(P, L, frame.above_ground_min - reach, frame.above_ground_max + reach);
    return span.x <= span.y;
}

// `map` is the light's first map, or one of its cascades. `across` holds the two axes of the light's disc, divided by
// its radius.
float pcss(Light light, int map, vec3 P, vec3 N, vec3 L, float reach, mat2x3 across) {
    float texel = texel_width(light, map, P);
    P = biased(light, P, N, L, texel);
    mat4 view_projection = map_matrix(light, map);
    vec4 source = light.kind == DIRECTIONAL ? vec4(L, 0.0) : vec4(light.position, 1.0);
    float way_left = light.kind == DIRECTIONAL ? 1.0 : distance(P, light.position);

    Receiver receiver;
    receiver.map = map;
    receiver.position = P;
    receiver.across = across;
    receiver.to_clip = view_projection * mat3x4(receiver.across[0], 0.0, receiver.across[1], 0.0, P, 1.0);
    receiver.slope = -(N * receiver.across) / (max(dot(N, L), 0.05) * way_left);
    receiver.radius = shadow_maps[light.first_shadow_map].light_radius;
    receiver.depth_per_gap = (view_projection * source).z;

    float penumbra = max(find_penumbra(light, receiver, reach, texel), texel);
    float count = min(5.0 * penumbra / texel, float(MAX_FILTER_TAPS));
    // Most points are wholly lit or wholly shadowed, and a first filter with a few taps is enough to show that.
    float taps = count > 2.0 * FIRST_TAPS ? FIRST_TAPS : count;
    float visibility = 1.0;
    while (taps <= count) {
        visibility = filter_disc(light, receiver, penumbra, taps);
        if (taps == count || visibility == 0.0 || visibility == 1.0) break;
        taps = count;
    }
    return visibility;
}
