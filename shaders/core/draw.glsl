// What changes from one draw to the next: push constants, within the 128 bytes that every device offers.

layout(push_constant) uniform Draw {
    mat3x4 model; // the top three rows of the model matrix, so `vec4(point, 1) * model` applies it
    Material material;
} draw;
