// What the fog does to the light on its way from a point to the eye. Each fragment asks for its own point. So edges,
// MSAA and transparent surfaces need no care of their own.

#include "effects/fog/slices.glsl"

// It is a storage image, because a device may allow a stage no more sampled images than the lit pass has already.
layout(set = 0, binding = 19, rgba16f) uniform readonly image2DArray fog_volume;

struct FogInFront {
    vec3 scattered; // the light that it adds, after exposure
    float transmittance;
};

// The light in the first `slices` slices, blended from the four nearest columns.
vec3 read_volume(vec2 place, int slices) {
    ivec2 last = imageSize(fog_volume).xy - 1;
    ivec2 low = clamp(ivec2(floor(place)), ivec2(0), last), high = clamp(ivec2(floor(place)) + 1, ivec2(0), last);
    int layer = clamp(slices, 1, FOG_SLICES) - 1;
    vec2 share = fract(place);
    vec3 above = mix(imageLoad(fog_volume, ivec3(low, layer)).rgb, imageLoad(fog_volume, ivec3(high.x, low.y, layer)).rgb, share.x);
    vec3 below = mix(imageLoad(fog_volume, ivec3(low.x, high.y, layer)).rgb, imageLoad(fog_volume, ivec3(high, layer)).rgb, share.x);
    return slices > 0 ? mix(above, below, share.y) : vec3(0.0);
}

vec2 place_in_volume(vec3 direction) {
    vec4 clip = frame.cluster_view_projection * vec4(direction, 0.0);
    return (clip.xy / clip.w * 0.5 + 0.5) * vec2(imageSize(fog_volume).xy) - 0.5;
}

FogInFront fog_before_background(vec3 direction) {
    return FogInFront(read_volume(place_in_volume(direction), FOG_SLICES), fog_transmittance(frame.eye, direction, ENDLESS));
}

FogInFront fog_before(vec3 P) {
    vec3 direction = safe_normalize(P - frame.eye);
    float reach = distance(P, frame.eye);
    Slicing slicing = slicing_along(direction);
    if (slicing.span.y <= slicing.span.x) return FogInFront(vec3(0.0), 1.0);
    float slices = clamp(slices_before(slicing, reach), 0.0, float(FOG_SLICES + 1));

    // The slice that P is in also holds light from behind P, which would shine through a thin wall. So only earlier
    // slices are read, and the last slice's worth of light is taken to be like the one before it.
    vec2 place = place_in_volume(direction);
    int whole = int(slices);
    vec3 middle = read_volume(place, whole - 1);
    vec3 one_back = mix(middle, read_volume(place, whole), fract(slices));
    vec3 two_back = mix(read_volume(place, whole - 2), middle, fract(slices));
    float slice_length = distance_after(slicing, slices) - distance_after(slicing, slices - 1.0);
    float likeness = exp2(slicing.growth) * exp(-fog.density * slice_length);
    float share_in_box = min(float(FOG_SLICES + 1) - slices, 1.0);
    vec3 scattered = one_back + share_in_box * likeness * (one_back - two_back);
    return FogInFront(scattered, fog_transmittance(frame.eye, direction, reach));
}

// `texel` is what an opaque fragment at P would write to the floating-point target without fog.
vec4 through_fog(vec4 texel, vec3 P) {
    if (!FOG) return texel;
    FogInFront in_front = fog_before(P);
    return vec4(storable(texel.rgb * in_front.transmittance + in_front.scattered), texel.a * in_front.transmittance);
}

// The inverse. Glass at P reads a picture of what lies behind it, which already has the fog in front of P.
vec4 without_fog(vec4 texel, vec3 P) {
    if (!FOG) return texel;
    FogInFront in_front = fog_before(P);
    return vec4(max(texel.rgb - in_front.scattered, 0.0), texel.a) / max(in_front.transmittance, 1e-5);
}

// For the pixel probe.
uvec2 pack_fog(FogInFront in_front) {
    return uvec2(packHalf2x16(in_front.scattered.rg), packHalf2x16(vec2(in_front.scattered.b, in_front.transmittance)));
}
