#version 450
// The inputs of the lighting equation at a pixel, for the pixel probe.

#include "core/lit/includes.glsl"
#include "core/lit/read_surface.glsl"
#include "inspect/words.glsl"

void main() {
    Surface surface = read_surface();
    if (surface.alpha == 0.0) discard;
    out_words[0] = uvec4(FIRST_GROUP + instance_id.x, floatBitsToUint(surface.position));
    out_words[1] = uvec4(instance_id.y, floatBitsToUint(surface.normal));
    out_words[2] = floatBitsToUint(vec4(surface.alpha, surface.color));
    out_words[3] = uvec4(
        instance_id.z,
        packUnorm2x16(vec2(surface.specular_map.r, surface.emissive_map.r)),
        packUnorm2x16(vec2(surface.specular_map.g, surface.emissive_map.g)),
        packUnorm2x16(vec2(surface.specular_map.b, surface.emissive_map.b)));
}
