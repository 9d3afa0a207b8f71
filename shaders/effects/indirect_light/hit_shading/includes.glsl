// What the probes' rays and the reflections need in order to light a hit. It is a cheaper sketch of what the path tracer
// does there. Each file uses only those above it.

#include "rays/scene/includes.glsl"
#include "rays/sampling/includes.glsl"
#include "rays/path_tracer/lobes.glsl"
#include "effects/indirect_light/irradiance_probes/lookup.glsl"
#include "effects/indirect_light/reflections/roughness.glsl"
#include "effects/indirect_light/hit_shading/solid_hit.glsl"
#include "effects/indirect_light/hit_shading/light.glsl"
