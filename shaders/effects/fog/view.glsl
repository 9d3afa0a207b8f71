// The camera's rays, for the shaders that have no surface to start from.

layout(push_constant) uniform FogView {
    vec3 forward;    // to the middle of what is drawn, at a depth of 1
    uint first_row;  // the rows of the volume that one dispatch fills
    vec3 right;      // from there to the edge
    uint end_row;
    vec3 down;
} view;

// `on_screen` spans -1 to 1. The result has a depth of 1.
vec3 ray_through(vec2 on_screen) {
    return view.forward + on_screen.x * view.right + on_screen.y * view.down;
}
