#version 450
// Stores what the wall rays have found. A texel holds a distance and its square, so that filtering gives the means of both.

#define INDIRECT_SET 1
#include "resources/math.glsl"
#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/irradiance_probes/grid.glsl"
#include "effects/indirect_light/irradiance_probes/update.glsl"

layout(set = 1, binding = 3, rgba16f) uniform writeonly image2D new_distances;

void main() {
    uint probe = gl_GlobalInvocationID.x, texel = gl_WorkGroupID.y;
    float distance = probe < indirect.probe_count ? probe_rays[place_of_ray(probe, texel)].finding : 0.0;
    imageStore(new_distances, texel_in_atlas(probe, texel, DISTANCE_SIDE), vec4(distance, distance * distance, 0.0, 0.0));
}
