// The lights, in a storage buffer that grows with the scene.

const uint POINT = 1, SPOT = 2, DIRECTIONAL = 4;

struct Light {
    vec3 position;
    float inverse_range; // 0 if it reaches everywhere
    vec3 direction;
    uint kind;
    vec3 ambient;
    uint cone_masks_ambient;
    vec3 diffuse;
    float cos_inner;
    vec3 specular;
    float cos_outer;
    vec3 attenuation;
    int first_shadow_map; // -1 if it casts no shadow
};

layout(set = 0, binding = 1, std430) readonly buffer Lights {
    Light lights[];
};

// Two more views of that same buffer, for software drivers, where storage reads are several times slower.
const uint MOST_UNROLLED_LIGHTS = 8;
layout(set = 0, binding = 2, std140) uniform FirstLights {
    Light first_lights[MOST_UNROLLED_LIGHTS];
};
layout(set = 0, binding = 3) uniform utextureBuffer light_texels;

uvec4 light_texel(uint index, int part) {
    return texelFetch(light_texels, 6 * int(index) + part);
}

Light read_light(uint index, bool is_unrolled) {
    if (!LIGHTS_THROUGH_VIEWS) return lights[index];
    if (is_unrolled) return first_lights[index];
    uvec4 a = light_texel(index, 0), b = light_texel(index, 1), c = light_texel(index, 2);
    uvec4 d = light_texel(index, 3), e = light_texel(index, 4), f = light_texel(index, 5);
    return Light(
        uintBitsToFloat(a.xyz), uintBitsToFloat(a.w), uintBitsToFloat(b.xyz), b.w,
        uintBitsToFloat(c.xyz), c.w, uintBitsToFloat(d.xyz), uintBitsToFloat(d.w),
        uintBitsToFloat(e.xyz), uintBitsToFloat(e.w), uintBitsToFloat(f.xyz), int(f.w));
}
