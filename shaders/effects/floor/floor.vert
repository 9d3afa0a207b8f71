#version 450
// Two triangles, which need no vertex buffer.

#include "effects/floor/floor.glsl"

layout(location = 0) out vec2 on_square;

const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

void main() {
    on_square = CORNERS[gl_VertexIndex];
    gl_Position = floor_draw.square_to_clip * vec4(on_square.x, 0.0, on_square.y, 1.0);
}
