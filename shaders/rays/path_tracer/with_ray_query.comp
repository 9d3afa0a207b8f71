#version 460
// The path tracer, for a device that has VK_KHR_ray_query.

#extension GL_EXT_ray_query : require
#define RAY_QUERY
#include "rays/path_tracer/includes.glsl"
