// Push constants for drawing into a shadow map.

layout(push_constant) uniform Caster {
    mat3x4 model;
    mat4 view_projection; // the light's
    float opacity;
} caster;
