// All that a stage needs in order to light a point. Each file uses only those above it.

#extension GL_EXT_samplerless_texture_functions : require

// The inputs.
#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/frame.glsl"
#include "core/draw.glsl"
#include "resources/material_set.glsl"

// What arrives at a point.
#include "core/light.glsl"
#include "effects/shadows/maps.glsl"
#include "effects/shadows/pcf.glsl"
#include "effects/shadows/soft.glsl"
#include "effects/shadows/shadow.glsl"

// What the surface reflects.
#include "core/surface.glsl"
#include "core/phong.glsl"
#include "core/microfacet.glsl"
#include "resources/brdf_tables.glsl"
#include "effects/environment/lighting.glsl"
#ifdef LAYERED
#include "effects/layers/layers.glsl"
#include "effects/layers/specular.glsl"
#include "effects/layers/sheen.glsl"
#include "effects/layers/clearcoat.glsl"
#include "effects/layers/layered.glsl"
#include "effects/layers/ambient.glsl"
#endif

// The equation, which puts the two together.
#include "core/lighting.glsl"

// Rectangular lights.
#include "effects/rect_lights/rect_light.glsl"
#include "effects/rect_lights/ltc.glsl"
#include "effects/rect_lights/lobes.glsl"
#ifdef LAYERED
#include "effects/layers/rect_reflectance.glsl"
#else
#include "effects/rect_lights/reflectance.glsl"
#endif
#include "effects/rect_lights/sum.glsl"

// Optimisations, which a first reading can skip.
#include "speed/clusters/clusters.glsl"
#include "speed/light_tree/cuts.glsl"
#include "speed/fast_lights/software_drivers.glsl"
#include "speed/fast_lights/flags.glsl"
#include "speed/fast_lights/unrolled.glsl"
#include "speed/fast_lights/sum.glsl"
