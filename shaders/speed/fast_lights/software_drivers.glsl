// How the fast sum reads the lights and their lists. A GPU simply reads the storage buffers.
// Software drivers do that several times more slowly, so their shaders are compiled with SOFTWARE_DRIVER defined,
// and read the same buffers through other kinds of descriptor.

#ifndef SOFTWARE_DRIVER

Light read_light(uint index) { return lights[index]; }
uint cluster_word(uint index) { return cluster_words[index]; }
uint cut_word(uint index) { return cut_words[index]; }

#else

// False when a buffer has more texels than the device allows in one view.
layout(constant_id = 80) const bool FITS_TEXEL_VIEWS = false;

const uint TEXELS_PER_LIGHT = 6;
const uint CUT_GRID_WORDS = 8;

layout(set = 0, binding = 21) uniform utextureBuffer light_texels;
layout(set = 0, binding = 22) uniform utextureBuffer cluster_texels;
layout(set = 0, binding = 23) uniform utextureBuffer cut_texels;

// Each texel holds 16 bytes of the struct: a vec3, and the scalar that follows it.
Light light_from_texels(int first) {
    uvec4 position = texelFetch(light_texels, first);
    uvec4 direction = texelFetch(light_texels, first + 1);
    uvec4 ambient = texelFetch(light_texels, first + 2);
    uvec4 diffuse = texelFetch(light_texels, first + 3);
    uvec4 specular = texelFetch(light_texels, first + 4);
    uvec4 falloff = texelFetch(light_texels, first + 5);

    Light light;
    light.position = uintBitsToFloat(position.xyz);
    light.inverse_range = uintBitsToFloat(position.w);
    light.direction = uintBitsToFloat(direction.xyz);
    light.kind = direction.w;
    light.ambient = uintBitsToFloat(ambient.xyz);
    light.options = ambient.w;
    light.diffuse = uintBitsToFloat(diffuse.xyz);
    light.cos_inner = uintBitsToFloat(diffuse.w);
    light.specular = uintBitsToFloat(specular.xyz);
    light.cos_outer = uintBitsToFloat(specular.w);
    light.attenuation = uintBitsToFloat(falloff.xyz);
    light.first_shadow_map = int(falloff.w);
    return light;
}

Light read_light(uint index) {
    if (!FITS_TEXEL_VIEWS) return lights[index];
    return light_from_texels(int(index * TEXELS_PER_LIGHT));
}

uint cluster_word(uint index) {
    return FITS_TEXEL_VIEWS ? texelFetch(cluster_texels, int(index)).x : cluster_words[index];
}

uint cut_word(uint index) {
    return FITS_TEXEL_VIEWS ? texelFetch(cut_texels, int(CUT_GRID_WORDS + index)).x : cut_words[index];
}

#endif
