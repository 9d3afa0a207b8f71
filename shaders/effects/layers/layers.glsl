// What glTF's extensions add to a metallic-roughness surface. From the top down, light meets a clear coat, then the
// fibres of a sheen, and then the base, which may let some of it through. src/shading/layers has the twins.

// A material has this record, and `make_layers` multiplies it by the material's maps.
struct Layers {
    vec3 specular_color;   // KHR_materials_specular
    float specular_factor;
    vec3 sheen_color;      // KHR_materials_sheen
    float sheen_roughness;
    vec3 absorption;       // KHR_materials_volume, for each unit of distance
    float thickness;
    float inverse_ior;     // KHR_materials_ior
    float transmission;    // KHR_materials_transmission
    float clearcoat;       // KHR_materials_clearcoat
    float clearcoat_roughness;
    vec3 clearcoat_normal; // only a point has one
    float clearcoat_bump_strength;
};

// The layers of the point that is being lit. They are kept apart from `Surface`, which every material has.
Layers layers;

// What those maps hold at one point.
struct LayerTexels {
    vec4 specular_color, specular_factor, transmission, thickness;
    vec4 sheen_color, sheen_roughness, clearcoat, clearcoat_roughness;
};

// `scale` turns a thickness from the mesh's units into the world's.
Layers make_layers(Layers factors, LayerTexels texels, float scale, vec3 clearcoat_normal) {
    Layers made = factors;
    made.specular_color *= texels.specular_color.rgb;
    made.specular_factor *= texels.specular_factor.a;
    made.transmission *= texels.transmission.r;
    made.thickness = scale * factors.thickness * texels.thickness.g;
    made.sheen_color *= texels.sheen_color.rgb;
    made.sheen_roughness *= texels.sheen_roughness.a;
    made.clearcoat *= texels.clearcoat.r;
    made.clearcoat_roughness *= texels.clearcoat_roughness.g;
    made.clearcoat_normal = clearcoat_normal;
    return made;
}

float brightest(vec3 color) {
    return max(color.r, max(color.g, color.b));
}
