// A rectangle whose front glows evenly. Rectangles have a buffer and a loop of their own.

struct RectLight {
    Light light;      // its colours are radiances, and its position is the centre
    vec3 half_width;  // from the centre to the middle of a side
    vec3 half_height; // cross(half_width, half_height) points the way that it shines
};

layout(set = 0, binding = 13, std430) readonly buffer RectLights {
    RectLight rect_lights[];
};
