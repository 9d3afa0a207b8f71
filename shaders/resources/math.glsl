// Small helpers for every shader.

const float PI = 3.14159265, TINY = 1e-18;

// Like normalize, but a zero vector stays zero where some drivers would give NaN.
vec3 safe_normalize(vec3 v) {
    return v * inversesqrt(max(dot(v, v), TINY * TINY));
}

vec3 decode_srgb(vec3 encoded) {
    return mix(encoded / 12.92, pow((encoded + 0.055) / 1.055, vec3(2.4)), step(0.04045, encoded));
}

float mean_of(vec3 color) {
    return (color.r + color.g + color.b) / 3.0;
}

const float MAX_HALF_FLOAT = 65504.0;

// A compiler may assume that no float is NaN or infinite, and remove `isnan` and `isinf`. So these look at the bits.
// Without its sign, infinity has these bits. Finite numbers have lower ones, and NaNs have higher ones.
const uint INFINITY_BITS = 0x7f800000, ALL_BUT_SIGN = 0x7fffffff;

bool is_finite(vec4 value) {
    return all(lessThan(floatBitsToUint(value) & ALL_BUT_SIGN, uvec4(INFINITY_BITS)));
}

// Makes light safe to store in an image of half floats. One NaN or infinity in that image would be spread by every
// filter that reads it.
vec3 storable(vec3 light) {
    uvec3 bits = floatBitsToUint(light);
    bvec3 is_nan_or_negative = greaterThan(bits, uvec3(INFINITY_BITS));
    // Positive floats are in the same order as their bits.
    return uintBitsToFloat(mix(min(bits, floatBitsToUint(MAX_HALF_FLOAT)), uvec3(0), is_nan_or_negative));
}

// An orthonormal basis whose third axis is z. It turns smoothly with z, except near one slanted direction in which few
// lights point.
mat3 basis(vec3 z) {
    vec3 x = cross(vec3(0.8, -0.36, 0.48), z);
    x = dot(x, x) > 1e-8 ? normalize(x) : normalize(cross(vec3(0.0, 1.0, 0.0), z));
    return mat3(x, cross(z, x), z);
}

// Points that each turn by the golden angle spread evenly, as a sunflower's seeds do.
const float GOLDEN_ANGLE = 2.39996323;
const mat2 GOLDEN_TURN = mat2(cos(GOLDEN_ANGLE), sin(GOLDEN_ANGLE), -sin(GOLDEN_ANGLE), cos(GOLDEN_ANGLE));

vec2 spiral(uint i) {
    float angle = 2.0 * PI * (fract(float(i) * (GOLDEN_ANGLE / (2.0 * PI))) - 0.5);
    return vec2(cos(angle), sin(angle));
}

// The distances at which a ray enters and leaves a box. If it misses, the second is the smaller.
vec2 span_in_box(vec3 origin, vec3 direction, vec3 low, vec3 high) {
    vec3 per_unit = 1.0 / mix(direction, vec3(1e-12), lessThan(abs(direction), vec3(1e-12)));
    vec3 to_low = (low - origin) * per_unit, to_high = (high - origin) * per_unit;
    vec3 entries = min(to_low, to_high), exits = max(to_low, to_high);
    return vec2(max(max(entries.x, entries.y), max(entries.z, 0.0)), min(min(exits.x, exits.y), exits.z));
}
