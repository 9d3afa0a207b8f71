// The floor under a model that is shown by itself. src/render/effects/floor works out its shadow.

layout(push_constant) uniform FloorDraw {
    mat4 square_to_clip; // from a square that spans -1 to 1 in X and Z
    vec4 color;
} floor_draw;
