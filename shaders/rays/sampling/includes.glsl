// Choosing directions and lights at random. It comes after rays/scene/includes.glsl.

#include "effects/environment/cube.glsl"
#include "rays/sampling/sobol.glsl"
#include "rays/sampling/warps.glsl"
#include "rays/sampling/cdf.glsl"
#include "rays/sampling/light_bvh.glsl"
#include "rays/sampling/environment.glsl"
#include "rays/sampling/area_lights.glsl"
#include "rays/sampling/lights.glsl"
