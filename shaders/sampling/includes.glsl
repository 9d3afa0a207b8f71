// Choosing directions and lights at random. It comes after ray_tracing/includes.glsl.

#include "environment/cube.glsl"
#include "sampling/sobol.glsl"
#include "sampling/warps.glsl"
#include "sampling/cdf.glsl"
#include "sampling/light_tree.glsl"
#include "sampling/environment.glsl"
#include "sampling/area_lights.glsl"
#include "sampling/lights.glsl"
