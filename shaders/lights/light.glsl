// One light, and how much of it arrives at a point. src/shading/light.rs is its twin on the CPU.

const uint POINT = 1, SPOT = 2, DIRECTIONAL = 4;
const uint CONE_MASKS_AMBIENT = 1, HAS_RADIUS = 2, GLTF_CURVES = 4;

// A vec3 is aligned to 16 bytes, so each is followed by a scalar that fills the gap.
struct Light {
    vec3 position;
    float inverse_range; // 0 without a range
    vec3 direction;
    uint kind;
    vec3 ambient;
    uint options;
    vec3 diffuse;
    float cos_inner;
    vec3 specular;
    float cos_outer;
    vec3 attenuation;
    int first_shadow_map; // -1 if it casts no shadow
};

bool has_option(Light light, uint option) {
    return (light.options & option) != 0u;
}

// Light fades with distance d. The window takes it smoothly to nothing at the light's range.
float attenuation(Light light, float d) {
    float x = d * light.inverse_range;
    float window = max(1.0 - (x * x) * (x * x), 0.0);
    if (!has_option(light, GLTF_CURVES)) window *= window;
    return window / max(dot(light.attenuation, vec3(1.0, d, d * d)), TINY);
}

// 1 inside a spotlight's inner cone, 0 outside its outer cone, and a ramp between the two.
float cone(Light light, vec3 L) {
    float edge = max(light.cos_inner - light.cos_outer, 1e-6);
    float ramp = clamp((dot(-L, light.direction) - light.cos_outer) / edge, 0.0, 1.0);
    return has_option(light, GLTF_CURVES) ? ramp * ramp : ramp;
}

// The same struct, 16 bytes at a time, for software drivers: see lights/buffer.glsl.
Light light_from_texels(utextureBuffer texels, int first) {
    uvec4 a = texelFetch(texels, first), b = texelFetch(texels, first + 1), c = texelFetch(texels, first + 2);
    uvec4 d = texelFetch(texels, first + 3), e = texelFetch(texels, first + 4), f = texelFetch(texels, first + 5);
    return Light(
        uintBitsToFloat(a.xyz), uintBitsToFloat(a.w), uintBitsToFloat(b.xyz), b.w,
        uintBitsToFloat(c.xyz), c.w, uintBitsToFloat(d.xyz), uintBitsToFloat(d.w),
        uintBitsToFloat(e.xyz), uintBitsToFloat(e.w), uintBitsToFloat(f.xyz), int(f.w));
}
