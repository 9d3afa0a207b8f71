// Push constants for drawing to the window.

layout(push_constant) uniform Screen {
    vec2 points_to_clip;
    ivec2 picture_origin;
} screen;
