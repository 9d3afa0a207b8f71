// A layered material's own descriptor set, and its layers at one fragment.

// Not every device has samplers for all nine, so the maps that a material has fill the slots of one array.
layout(constant_id = 40) const uint LAYER_MAP_SLOTS = 1;
layout(constant_id = 41) const uint TRANSMISSION_SLOT = 0;
layout(constant_id = 42) const uint THICKNESS_SLOT = 0;
layout(constant_id = 43) const uint CLEARCOAT_SLOT = 0;
layout(constant_id = 44) const uint SHEEN_COLOR_SLOT = 0;
layout(constant_id = 45) const uint SPECULAR_COLOR_SLOT = 0;
layout(constant_id = 46) const uint SPECULAR_FACTOR_SLOT = 0;
layout(constant_id = 47) const uint CLEARCOAT_ROUGHNESS_SLOT = 0;
layout(constant_id = 48) const uint SHEEN_ROUGHNESS_SLOT = 0;
layout(constant_id = 49) const uint CLEARCOAT_NORMAL_SLOT = 0;
layout(set = 2, binding = 0) uniform sampler2D layer_maps[LAYER_MAP_SLOTS];

layout(set = 2, binding = 1) uniform LayerUniforms {
    mat2x3 layer_uv_transforms[9];
    Layers factors;
};

vec2 layer_uv(uint map) {
    return vec3(uv_for(map, uv), 1.0) * layer_uv_transforms[map - TRANSMISSION_MAP];
}

// White where the material has no such map.
vec4 read_layer_map(uint map, sampler2D image) {
    return has_map(map) ? texture(image, layer_uv(map)) : vec4(1.0);
}

// The coat is smooth over the base's normal map, unless the coat has a normal map of its own.
vec3 clearcoat_normal() {
    vec3 N = front_normal();
    if (has_map(CLEARCOAT_NORMAL_MAP)) {
        vec2 at = layer_uv(CLEARCOAT_NORMAL_MAP);
        N = normal_mapped(N, layer_maps[CLEARCOAT_NORMAL_SLOT], at, factors.clearcoat_bump_strength);
    }
    return is_back_face() ? -N : N;
}

// Sets `layers`.
void read_layers() {
    LayerTexels texels = LayerTexels(
        read_layer_map(SPECULAR_COLOR_MAP, layer_maps[SPECULAR_COLOR_SLOT]),
        read_layer_map(SPECULAR_FACTOR_MAP, layer_maps[SPECULAR_FACTOR_SLOT]),
        read_layer_map(TRANSMISSION_MAP, layer_maps[TRANSMISSION_SLOT]),
        read_layer_map(THICKNESS_MAP, layer_maps[THICKNESS_SLOT]),
        read_layer_map(SHEEN_COLOR_MAP, layer_maps[SHEEN_COLOR_SLOT]),
        read_layer_map(SHEEN_ROUGHNESS_MAP, layer_maps[SHEEN_ROUGHNESS_SLOT]),
        read_layer_map(CLEARCOAT_MAP, layer_maps[CLEARCOAT_SLOT]),
        read_layer_map(CLEARCOAT_ROUGHNESS_MAP, layer_maps[CLEARCOAT_ROUGHNESS_SLOT]));
    layers = make_layers(factors, texels, GLASS ? center_normal.w : 0.0, clearcoat_normal());
}
