// What the shaders are given. src/scene.rs has the same structs.

layout(set = 0, binding = 0) uniform Camera {
    mat4 view_projection;
    vec3 eye;
    bool corrects_gamma;
} camera;

layout(push_constant) uniform Draw {
    mat4 model;
    vec3 color;
    float texture_weight;
    float ambient;
    float diffuse;
    float specular;
    float shininess;
} draw;
