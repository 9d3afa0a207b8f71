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

float brightest(vec3 color) {
    return max(color.r, max(color.g, color.b));
}
