#version 450
// The pixels of each block of 3 x 3 have traced to nine different points of a light. Their mean covers all of it.

#extension GL_EXT_samplerless_texture_functions : require
#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"
#include "effects/indirect_light/g_buffer/read.glsl"

// What trace.comp has written.
layout(set = 1, binding = 0) uniform texture2D step_input;

layout(location = 0) out vec4 out_visibilities;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Geometry geometry = geometry_at(pixel);
    float depth_step = depth_step_at(pixel, geometry);
    // At the picture's edge the block is moved inwards, so that it still has all nine points.
    ivec2 corner = clamp(pixel - 1, ivec2(0), max(indirect.g_buffer_size - 3, 0));
    vec4 sum = vec4(0.0);
    float count = 0.0;
    for (int i = 0; i < 9; i++) {
        ivec2 neighbour = within_g_buffer(corner + ivec2(i % 3, i / 3));
        float weight = neighbour == pixel || is_same_surface(geometry_at(neighbour), geometry, depth_step) ? 1.0 : 0.0;
        sum += weight * texelFetch(step_input, neighbour, 0);
        count += weight;
    }
    out_visibilities = sum / count;
}
