// All that a fragment shader needs in order to read indirect light. It comes after core/lit/includes.glsl.
// Start reading at ambient.glsl.

#include "resources/octahedral.glsl"
#include "effects/indirect_light/inputs.glsl"
#include "effects/indirect_light/g_buffer/texel.glsl"
#include "effects/indirect_light/g_buffer/read.glsl"
#include "effects/indirect_light/irradiance_probes/grid.glsl"
#include "effects/indirect_light/irradiance_probes/lookup.glsl"
#include "effects/indirect_light/ambient_occlusion/multi_bounce.glsl"
#include "effects/indirect_light/reflections/roughness.glsl"
#include "effects/indirect_light/upsample.glsl"
#include "effects/indirect_light/surroundings.glsl"
