// What changes from one draw to the next: push constants, within the 128 bytes that every device offers.
// The rest of the material is in resources/material_set.glsl.

layout(push_constant) uniform Draw {
    mat3x4 model; // the top three rows of the model matrix, so `vec4(point, 1) * model` applies it
    vec3 color;
    float opacity;
    vec3 ambient;
    float shininess;
    vec3 diffuse;
    uint has_lods; // whether the mesh has levels of detail
    vec3 specular;
    float metallic;
    vec3 emissive;
    float roughness;
} draw;
