// What glTF's extensions add to a metallic-roughness surface. From the top down, light meets a clear coat, then the
// fibres of a sheen, and then the base, which may let some of it through. src/shading/layers has the twins.

struct Layers {
    vec3 specular_color;   // KHR_materials_specular
    float specular_factor;
    float inverse_ior;     // KHR_materials_ior
    float transmission;    // KHR_materials_transmission
    float thickness;       // KHR_materials_volume, in the world's units
    vec3 absorption;       // for each unit of distance
    vec3 sheen_color;      // KHR_materials_sheen
    float sheen_roughness;
    float clearcoat;       // KHR_materials_clearcoat
    float clearcoat_roughness;
    vec3 clearcoat_normal;
};

// The layers of the point that is being lit. They are kept apart from `Surface`, which every material has.
Layers layers;

// The material's own numbers. Its maps multiply them.
struct LayerFactors {
    vec3 specular_color;
    float specular_factor;
    vec3 sheen_color;
    float sheen_roughness;
    vec3 absorption;
    float thickness; // in the mesh's units
    float inverse_ior;
    float transmission;
    float clearcoat;
    float clearcoat_roughness;
    float clearcoat_bump_strength;
};

// What those maps hold at one point.
struct LayerTexels {
    vec4 specular_color, specular_factor, transmission, thickness;
    vec4 sheen_color, sheen_roughness, clearcoat, clearcoat_roughness;
};

// `scale` turns a thickness from the mesh's units into the world's.
Layers make_layers(LayerFactors factors, LayerTexels texels, float scale, vec3 clearcoat_normal) {
    Layers made;
    made.specular_color = factors.specular_color * texels.specular_color.rgb;
    made.specular_factor = factors.specular_factor * texels.specular_factor.a;
    made.inverse_ior = factors.inverse_ior;
    made.transmission = factors.transmission * texels.transmission.r;
    made.thickness = scale * factors.thickness * texels.thickness.g;
    made.absorption = factors.absorption;
    made.sheen_color = factors.sheen_color * texels.sheen_color.rgb;
    made.sheen_roughness = factors.sheen_roughness * texels.sheen_roughness.a;
    made.clearcoat = factors.clearcoat * texels.clearcoat.r;
    made.clearcoat_roughness = factors.clearcoat_roughness * texels.clearcoat_roughness.g;
    made.clearcoat_normal = clearcoat_normal;
    return made;
}

float brightest(vec3 color) {
    return max(color.r, max(color.g, color.b));
}
