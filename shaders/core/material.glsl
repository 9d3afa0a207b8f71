// A material's coefficients, and the one function that makes a surface from them. A draw has this record in its push
// constants, and a ray finds it in a storage buffer.

// A vec3 is aligned to 16 bytes, so each is followed by a scalar that fills the gap.
struct Material {
    vec3 color;
    float opacity;
    vec3 ambient;
    float shininess;
    vec3 diffuse;
    uint has_lods; // whether the mesh has levels of detail; the push constants have no other room for this
    vec3 specular;
    float metallic;
    vec3 emissive;
    float roughness;
};

// What the material's maps hold at one point. A map that it does not have is white.
struct Texels {
    vec4 color;
    vec4 specular;
    vec4 emissive;
    vec4 metallic;
    vec4 roughness;
};

const Texels NO_MAPS = Texels(vec4(1.0), vec4(1.0), vec4(1.0), vec4(1.0), vec4(1.0));

vec4 color_and_alpha(Material material, vec4 texel, vec4 vertex_color) {
    return vec4(material.color, material.opacity) * texel * vertex_color;
}

Surface make_surface(Material material, Texels texels, vec4 vertex_color, vec3 P, vec3 N) {
    vec4 color = color_and_alpha(material, texels.color, vertex_color);
    Surface surface;
    surface.position = P;
    surface.normal = N;
    surface.mesh_normal = N;
    surface.color = color.rgb;
    surface.alpha = color.a;
    surface.ambient = material.ambient;
    surface.diffuse = material.diffuse;
    surface.specular = material.specular;
    surface.shininess = material.shininess;
    surface.emissive = material.emissive;
    surface.specular_map = texels.specular.rgb;
    surface.emissive_map = texels.emissive.rgb;
    surface.occlusion = 1.0;
    surface.metallic = material.metallic * texels.metallic.b;
    surface.roughness = material.roughness * texels.roughness.g;
    surface.normal_spread = 0.0;
    surface.least_alpha = 0.0;
    return surface;
}
