#version 450
// The rectangle itself, as the camera sees it. Each instance is one light, and needs no vertex buffer.

#include "resources/math.glsl"
#include "core/frame.glsl"
#include "core/light.glsl"
#include "effects/rect_lights/rect_light.glsl"

layout(location = 0) flat out vec3 radiance;
layout(location = 1) centroid out vec3 P;

const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

void main() {
    RectLight rect = rect_lights[gl_InstanceIndex];
    P = rect.light.position + mat2x3(rect.half_width, rect.half_height) * CORNERS[gl_VertexIndex];
    gl_Position = frame.view_projection * vec4(P, 1.0);
    // The rectangle is moved a little nearer, so that a light that lies flat on a ceiling passes the depth test.
    gl_Position.z *= 1.0002;

    bool shows_front = dot(frame.eye - rect.light.position, rect.light.direction) > 0.0;
    radiance = shows_front ? max(rect.light.diffuse, rect.light.specular) : vec3(0.0);
}
