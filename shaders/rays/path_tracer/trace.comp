#version 460
// The path tracer. Each file uses only those above it. Start reading at path.glsl.
// Variants: RAY_QUERY ATLAS

#extension GL_EXT_samplerless_texture_functions : require

#include "resources/math.glsl"
#include "rays/path_tracer/pass.glsl"
#include "rays/workgroup.glsl"
#include "rays/denoiser/samples.glsl"
#include "rays/scene/includes.glsl"
#include "rays/sampling/includes.glsl"
#include "rays/path_tracer/ray_count.glsl"

// What happens at one surface.
#include "rays/path_tracer/lobes.glsl"
#include "rays/path_tracer/scatter.glsl"
#include "rays/path_tracer/direct_light.glsl"
#include "rays/path_tracer/found_light.glsl"
#include "rays/path_tracer/record.glsl"
#include "rays/path_tracer/guides.glsl"
#include "effects/fog/for_paths.glsl"

// The whole path.
#include "rays/path_tracer/path.glsl"
#include "rays/path_tracer/pixel.glsl"
