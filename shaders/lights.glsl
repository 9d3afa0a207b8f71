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

Light read_light(uint index, bool is_unrolled) {
    if (!LIGHTS_THROUGH_VIEWS) return lights[index];
    if (is_unrolled) return first_lights[index];
    uvec4 t[6];
    [[unroll]] for (int i = 0; i < 6; i++) t[i] = texelFetch(light_texels, 6 * int(index) + i);
    return Light(
        uintBitsToFloat(t[0].xyz), uintBitsToFloat(t[0].w), uintBitsToFloat(t[1].xyz), t[1].w,
        uintBitsToFloat(t[2].xyz), t[2].w, uintBitsToFloat(t[3].xyz), uintBitsToFloat(t[3].w),
        uintBitsToFloat(t[4].xyz), uintBitsToFloat(t[4].w), uintBitsToFloat(t[5].xyz), int(t[5].w));
}
