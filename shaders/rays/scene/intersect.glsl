// Where a ray meets a box or a triangle. With ray queries, the device does this itself.

// A ray in the world's space, or in a mesh's. Its direction is not normalised again, so a distance is the same in both.
struct LocalRay {
    vec3 origin;
    vec3 direction;
    vec3 inverse_direction;
};

LocalRay local_ray(vec3 origin, vec3 direction) {
    // Infinity times zero would be NaN in the test of a box.
    vec3 not_zero = mix(direction, vec3(TINY), lessThan(abs(direction), vec3(TINY)));
    return LocalRay(origin, direction, 1.0 / not_zero);
}

const float MISSED = 2.0 * FARTHEST;

// The slab test: a box is the space between three pairs of planes. The ray is inside it from the last plane at which
// it enters until the first at which it leaves.
float distance_to_box(LocalRay ray, BvhNode box, float reach) {
    vec3 to_low = (box.low - ray.origin) * ray.inverse_direction;
    vec3 to_high = (box.high - ray.origin) * ray.inverse_direction;
    vec3 entries = min(to_low, to_high), exits = max(to_low, to_high);
    float entry = max(max(entries.x, entries.y), max(entries.z, 0.0));
    float exit = min(min(exits.x, exits.y), min(exits.z, reach));
    // The factor covers rounding, which would let a ray slip past a box that has no thickness.
    return entry <= exit * 1.000001 ? entry : MISSED;
}

struct Crossing {
    float distance;
    vec2 barycentrics;
    bool is_front;
};

// The ray is inside the triangle if it passes all three edges on the same side (the Pluecker test). Two triangles that
// share an edge get the same number for it with opposite signs, so no ray slips between them.
Crossing cross_triangle(LocalRay ray, Triangle triangle) {
    vec3 a = triangle.a - ray.origin, b = triangle.b - ray.origin, c = triangle.c - ray.origin;
    vec3 sides = ray.direction * mat3(cross(b + c, c - b), cross(c + a, a - c), cross(a + b, b - a));
    bool is_inside = min(sides.x, min(sides.y, sides.z)) >= 0.0 || max(sides.x, max(sides.y, sides.z)) <= 0.0;
    float total = sides.x + sides.y + sides.z;

    vec3 normal = edge_cross_product(triangle);
    float approach = dot(normal, ray.direction);
    float distance = dot(normal, a) / approach;
    bool is_hit = is_inside && total != 0.0 && approach != 0.0 && distance > 0.0;
    return Crossing(is_hit ? distance : MISSED, sides.yz / total, approach < 0.0);
}
