// Fog: an even medium in a box. Both renderers use this file. src/shading/fog.rs is its twin on the CPU.

layout(constant_id = 11) const bool FOG = false;

layout(set = 0, binding = 40) uniform Fog {
    vec3 low;         // the box's corners
    float density;    // the share of the light that is scattered or absorbed in one unit of distance
    vec3 high;
    float anisotropy; // above 0, light tends to keep its direction
    vec3 albedo;      // the share of that light which is scattered
} fog;

const float ENDLESS = 1e30;

// The distances along a ray at which it enters and leaves the box, up to `reach`. They are equal if it misses.
vec2 span_in_fog(vec3 origin, vec3 direction, float reach) {
    vec2 span = span_in_box(origin, direction, fog.low, fog.high);
    float start = span.x, end = min(span.y, reach);
    return end > start ? vec2(start, end) : vec2(0.0);
}

// The Beer-Lambert law: the share of the light that gets through along a ray.
float fog_transmittance(vec3 origin, vec3 direction, float reach) {
    if (!FOG) return 1.0;
    vec2 span = span_in_fog(origin, direction, reach);
    return exp(-fog.density * (span.y - span.x));
}

// Henyey and Greenstein's phase function: how much light is scattered into one direction, for each unit of solid
// angle. `cosine` is that of the angle by which the light is turned.
float phase(float cosine) {
    float g = fog.anisotropy;
    float inverse_root = inversesqrt(max(1.0 + g * g - 2.0 * g * cosine, 1e-8));
    return (1.0 - g * g) / (4.0 * PI) * inverse_root * inverse_root * inverse_root;
}
