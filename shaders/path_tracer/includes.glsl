// The path tracer. Each file uses only those above it. Start reading at path.glsl.

#extension GL_EXT_samplerless_texture_functions : require

#include "path_tracer/pass.glsl"
#include "ray_tracing/includes.glsl"

// Choosing directions and lights at random.
#include "environment/cube.glsl"
#include "sampling/sobol.glsl"
#include "sampling/warps.glsl"
#include "sampling/cdf.glsl"
#include "sampling/light_tree.glsl"
#include "sampling/environment.glsl"
#include "sampling/area_lights.glsl"

// What happens at one surface.
#include "path_tracer/lobes.glsl"
#include "path_tracer/scatter.glsl"
#include "path_tracer/direct_light.glsl"
#include "path_tracer/found_light.glsl"
#include "path_tracer/record.glsl"

// The whole path.
#include "path_tracer/path.glsl"
#include "path_tracer/pixel.glsl"
