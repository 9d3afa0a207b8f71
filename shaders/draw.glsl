// What changes from one draw to the next: push constants, filling the guaranteed 128 bytes.

layout(push_constant) uniform Draw {
    mat3x4 model; // the top three rows of the model matrix, so `vec4(point, 1) * model` applies it
    vec3 color;
    float opacity;
    vec3 ambient;
    float shininess;
    vec3 diffuse;
    float alpha_cutoff;
    vec3 specular;
    float bump_strength;
    vec3 emissive;
    uint has_levels; // whether the mesh has levels of detail
} draw;
