// The path tracer. Each file uses only those above it. Start reading at path.glsl.

#extension GL_EXT_samplerless_texture_functions : require

#include "common/math.glsl"
#include "path_tracer/pass.glsl"
#include "ray_tracing/includes.glsl"
#include "sampling/includes.glsl"

// What happens at one surface.
#include "path_tracer/lobes.glsl"
#include "path_tracer/scatter.glsl"
#include "path_tracer/direct_light.glsl"
#include "path_tracer/found_light.glsl"
#include "path_tracer/record.glsl"

// The whole path.
#include "path_tracer/path.glsl"
#include "path_tracer/pixel.glsl"
