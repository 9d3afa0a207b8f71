// Where along a ray a light matters most. Both renderers put their samples there.
// A span is two distances along the ray. It is empty unless the second is the greater.

// The part of `span` that is within a light's range. `to_light` starts at the ray's origin.
vec2 span_in_range(vec2 span, vec3 direction, vec3 to_light, float inverse_range) {
    if (inverse_range == 0.0) return span;
    float nearest = dot(to_light, direction);
    vec3 gap = to_light - nearest * direction;
    float half_chord = sqrt(max(1.0 / (inverse_range * inverse_range) - dot(gap, gap), 0.0));
    return vec2(max(span.x, nearest - half_chord), min(span.y, nearest + half_chord));
}

// The part of `span` that is within a cone. A cone that is wider than a half space is not convex, and keeps all of it.
vec2 span_in_cone(vec2 span, vec3 direction, vec3 to_apex, vec3 axis, float cos_cone) {
    if (cos_cone < 0.0) return span;
    // Distances are counted from the ray's nearest point to the apex, which keeps the numbers small.
    float nearest = dot(to_apex, direction);
    vec3 gap = nearest * direction - to_apex;
    float along = dot(direction, axis), ahead = dot(gap, axis), cos_squared = cos_cone * cos_cone;

    // The point at s is on the cone, or on its mirror image behind the apex, where a s^2 + 2 b s + c = 0.
    float a = along * along - cos_squared, b = along * ahead, c = ahead * ahead - cos_squared * dot(gap, gap);
    if (abs(a) < 1e-7) a = -1e-7;
    float root = sqrt(max(b * b - a * c, 0.0));
    vec2 ends = nearest + (vec2(-root, root) * sign(a) - b) / a;
    if (a > 0.0) {
        // The ray runs more nearly along the axis than the cone's sides do, so it crosses the cone only once.
        ends = along > 0.0 ? vec2(ends.y, ENDLESS) : vec2(-ENDLESS, ends.x);
    } else if (ahead <= 0.0) {
        ends = vec2(0.0);
    }
    return vec2(max(span.x, ends.x), min(span.y, ends.y));
}

// Equiangular sampling (Kulla and Fajardo, 2012). Points that are spread evenly in angle, as seen from a light, are as
// dense along the ray as 1 / d^2 is large. So each of them gathers about the same light.
struct Equiangular {
    float nearest; // where the ray is nearest to the light
    float gap;     // how near that is
    float angle;   // that the span takes up
};

// `softening` is added to the squared gap, for a light that does not grow without bound.
Equiangular equiangular(vec2 span, vec3 direction, vec3 to_light, float softening) {
    float nearest = dot(to_light, direction);
    vec3 across = to_light - nearest * direction;
    float gap = sqrt(max(dot(across, across) + softening, 1e-12));
    vec2 ends = span - nearest;
    return Equiangular(nearest, gap, atan(gap * (span.y - span.x), gap * gap + ends.x * ends.y));
}

// Moves on from the distance t, by the angle that has this tangent.
float turned_by(Equiangular fan, float t, float tangent) {
    float s = t - fan.nearest;
    return t + tangent * (fan.gap * fan.gap + s * s) / (fan.gap - s * tangent);
}

// How densely the points lie at t.
float equiangular_pdf(Equiangular fan, float t) {
    float s = t - fan.nearest;
    return fan.gap / (max(fan.angle, TINY) * (fan.gap * fan.gap + s * s));
}
