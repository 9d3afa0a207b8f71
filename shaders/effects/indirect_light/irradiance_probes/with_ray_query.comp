#version 460
// The probes' rays, for a device that has VK_KHR_ray_query.

#extension GL_EXT_ray_query : require
#define RAY_QUERY
#include "effects/indirect_light/irradiance_probes/rays.glsl"
