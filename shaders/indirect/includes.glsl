// All that a fragment shader needs in order to read indirect light. It comes after forward/lighting_includes.glsl.
// Start reading at ambient.glsl.

#include "common/octahedral.glsl"
#include "indirect/inputs.glsl"
#include "g_buffer/texel.glsl"
#include "g_buffer/read.glsl"
#include "irradiance_probes/grid.glsl"
#include "irradiance_probes/lookup.glsl"
#include "ambient_occlusion/multi_bounce.glsl"
#include "reflections/roughness.glsl"
#include "indirect/upsample.glsl"
#include "indirect/surroundings.glsl"
