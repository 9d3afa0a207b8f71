// The lights, in a storage buffer that grows with the scene.

layout(set = 0, binding = 1, std430) readonly buffer Lights {
    Light lights[];
};

// Two more views of that same buffer, for software drivers, where storage reads are several times slower.
const uint MAX_UNROLLED_LIGHTS = 8;
layout(set = 0, binding = 2, std140) uniform FirstLights {
    Light first_lights[MAX_UNROLLED_LIGHTS];
};
layout(set = 0, binding = 3) uniform utextureBuffer light_texels;

Light read_light(uint index, bool is_unrolled) {
    if (!LIGHTS_THROUGH_VIEWS) return lights[index];
    if (is_unrolled) return first_lights[index];
    return light_from_texels(light_texels, int(index * TEXELS_PER_LIGHT));
}
