// What the probes' rays and the reflections need in order to light a hit. It is a cheaper sketch of what the path tracer
// does there. Each file uses only those above it.

#include "ray_tracing/includes.glsl"
#include "sampling/includes.glsl"
#include "path_tracer/lobes.glsl"
#include "irradiance_probes/lookup.glsl"
#include "reflections/roughness.glsl"
#include "hit_shading/solid_hit.glsl"
#include "hit_shading/light.glsl"
