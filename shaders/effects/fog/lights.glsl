// The light that one light gives to one piece of a ray through the fog. The result is the integral, along the piece, of
// phase x the light that arrives x the transmittance to the eye.

// How many samples a ray takes in all its way through a light's beam. Shadows and cookies have sharp edges, and with
// fewer samples those would show as bands. A cone is only a short part of the ray, so it needs fewer.
const float SMOOTH_SAMPLES = 16.0, SHARP_SAMPLES = 128.0, SHARP_SAMPLES_IN_CONE = 56.0;

struct Walk {
    vec3 direction;
    vec2 span;   // the ray's whole way through the fog
    vec2 piece;  // the part of it that is being lit
    float width; // of a column of the volume, at distance 1
} walk;

vec3 point_at(float distance) {
    return frame.eye + distance * walk.direction;
}

float transmittance_to_eye(float distance) {
    return exp(-fog.density * (distance - walk.span.x));
}

// The finest of a directional light's cascades that holds both points.
int cascade_between(Light light, vec3 start, vec3 end) {
    int map = light.first_shadow_map, last = map + int(frame.cascade_count) - 1;
    while (map < last && min(cascade_weight(light, map, start, 0.0), cascade_weight(light, map, end, 0.0)) == 0.0) map++;
    return map;
}

// Air has no surface that could shadow itself, so this needs no bias.
float shadow_in_air(Light light, int map, vec3 P) {
    MapPoint point = project(light, map, P);
    vec3 at = point.clip.xyz / max(point.clip.w, TINY);
    // The fog may reach beyond the map. Nothing beside the map casts a shadow, and all of it does behind the map.
    if (light.kind == DIRECTIONAL && max(abs(at.x), abs(at.y)) > 1.0) return 1.0;
    return compare(point.map, vec3(0.5 * at.xy + 0.5, clamp(at.z, 1e-20, 1.0)), 0.0, 0.0);
}

// The samples that a light gets within the piece.
struct Samples {
    float count;   // 0 if the piece is outside the beam
    float middle;
    float first;   // the distance of the first
    float tangent; // of the angle from each to the next
    Equiangular fan;
};

// `beam` is the part of the whole ray that the light reaches. Within about the square root of `softening` from the
// light, its light grows no stronger.
Samples samples_in(vec2 beam, vec3 to_light, float softening, float in_whole_beam) {
    Samples samples;
    samples.count = 0.0;
    vec2 span = vec2(max(beam.x, walk.piece.x), min(beam.y, walk.piece.y));
    if (span.y <= span.x) return samples;

    float extent = span.y - span.x;
    samples.middle = span.x + 0.5 * extent;
    samples.fan = equiangular(span, walk.direction, to_light, min(softening, 1e4 * extent * extent + dot(to_light, to_light)));
    samples.count = ceil(in_whole_beam * clamp(max(extent / (beam.y - beam.x), samples.fan.angle / PI), 1e-3, 1.0));
    float half_step = tan(0.5 * samples.fan.angle / samples.count);
    samples.first = turned_by(samples.fan, span.x, half_step);
    samples.tangent = 2.0 * half_step / max(1.0 - half_step * half_step, 1e-6);
    return samples;
}

// The length of the ray that the sample at t stands for.
float length_of(Samples samples, float t) {
    return 1.0 / (samples.count * equiangular_pdf(samples.fan, t));
}

// The part of the ray that is within the light's range and its cone.
vec2 beam_of(Light light) {
    vec3 to_light = light.position - frame.eye;
    vec2 beam = span_in_range(walk.span, walk.direction, to_light, light.inverse_range);
    return light.kind == SPOT ? span_in_cone(beam, walk.direction, to_light, light.direction, light.cos_outer) : beam;
}

// It has the name and the parameters that `fast_sum_lights` expects, but it needs only the light.
void add_light(inout Terms sum, Light light, Surface, vec3) {
    bool is_sun = light.kind == DIRECTIONAL, has_shadow = light.first_shadow_map >= 0;
    // The sun's samples are evenly spaced, as are those of a light that is far off to one side.
    vec3 to_light = is_sun ? basis(walk.direction)[0] * 100.0 * walk.span.y : light.position - frame.eye;
    float softening = light.attenuation.x / max(light.attenuation.z, 1e-12);
    // A glow that is narrower than a column would flicker as the light moves.
    float least_gap = 0.5 * walk.width * max(dot(to_light, walk.direction), walk.piece.x);
    float sharp_count = light.kind == SPOT ? SHARP_SAMPLES_IN_CONE : SHARP_SAMPLES;
    float count = has_shadow || has_cookie(light) ? sharp_count : SMOOTH_SAMPLES;
    Samples samples = samples_in(beam_of(light), to_light, softening, count);
    if (samples.count == 0.0) return;

    int map = light.first_shadow_map;
    if (is_sun && has_shadow) map = cascade_between(light, point_at(walk.piece.x), point_at(walk.piece.y));
    vec3 gathered = vec3(0.0);
    float t = samples.first;
    for (float i = 0.0; i < samples.count; i++) {
        vec3 P = point_at(t);
        Arrival arrival = arrival_at(light, P);
        vec3 share = vec3(length_of(samples, t) * arrival.strength * phase(dot(arrival.L, walk.direction)));
        if (has_shadow) share *= shadow_in_air(light, map, P);
        if (has_cookie(light)) share *= blurred_cookie(light, P, max(walk.width * t, 0.5 * length_of(samples, t)));
        gathered += share;
        t = turned_by(samples.fan, t, samples.tangent);
    }
    // These change slowly, so one value serves the whole piece.
    float dimming = transmittance_from(light, point_at(samples.middle)) * transmittance_to_eye(samples.middle);
    dimming *= min(samples.fan.gap / max(least_gap, TINY), 1.0);
    // The factor pi is the one that a matt surface has too.
    sum.diffuse += PI * light.diffuse * gathered * dimming;
}

// The solid angle of a rectangle, as seen from `offset` in front of its centre. It is a sum over the four corners.
float solid_angle(RectLight rect, vec3 offset) {
    vec2 half_size = vec2(length(rect.half_width), length(rect.half_height));
    vec2 aside = vec2(dot(offset, rect.half_width), dot(offset, rect.half_height)) / half_size;
    float height = max(dot(offset, rect.light.direction), 1e-9);
    // From far away the four angles nearly cancel, and their rounding would be all that is left.
    float squared = dot(offset, offset);
    if (squared > 100.0 * dot(half_size, half_size)) return 4.0 * half_size.x * half_size.y * height / (squared * sqrt(squared));
    vec4 x = vec4(1.0, -1.0, 1.0, -1.0) * half_size.x - aside.x, y = vec4(1.0, 1.0, -1.0, -1.0) * half_size.y - aside.y;
    return max(dot(atan(x * y / (height * sqrt(x * x + y * y + height * height))), vec4(1.0, -1.0, -1.0, 1.0)), 0.0);
}

// All of a rectangle's light is taken to come from its centre.
vec3 light_from_rect(RectLight rect) {
    Light light = rect.light;
    light.kind = POINT;
    vec3 to_light = light.position - frame.eye;
    vec2 beam = span_in_range(walk.span, walk.direction, to_light, light.inverse_range);
    beam = span_in_cone(beam, walk.direction, to_light, light.direction, 1e-3);
    float softening = dot(rect.half_width, rect.half_width) + dot(rect.half_height, rect.half_height);
    Samples samples = samples_in(beam, to_light, softening, light.first_shadow_map >= 0 ? SHARP_SAMPLES : 2.0 * SMOOTH_SAMPLES);
    if (samples.count == 0.0) return vec3(0.0);

    float gathered = 0.0, t = samples.first;
    for (float i = 0.0; i < samples.count; i++) {
        vec3 P = point_at(t);
        Arrival arrival = arrival_at(light, P);
        float covered = solid_angle(rect, P - light.position);
        // A large light shines from many directions, which evens the phase function out.
        float spread = min(covered / (2.0 * PI), 1.0);
        float mean_phase = mix(phase(dot(arrival.L, walk.direction)), 1.0 / (4.0 * PI), spread);
        float shadow = light.first_shadow_map >= 0 ? shadow_in_air(light, 0, P) : 1.0;
        gathered += length_of(samples, t) * arrival.fade * covered * mean_phase * shadow;
        t = turned_by(samples.fan, t, samples.tangent);
    }
    return light.diffuse * gathered * transmittance_from(light, point_at(samples.middle)) * transmittance_to_eye(samples.middle);
}
