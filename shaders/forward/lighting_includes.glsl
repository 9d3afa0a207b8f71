// All that a stage needs in order to light a point. Each file uses only those above it.

#extension GL_EXT_samplerless_texture_functions : require

// The inputs.
#include "common/math.glsl"
#include "common/specialization.glsl"
#include "common/frame.glsl"
#include "common/draw.glsl"
#include "common/material.glsl"

// What arrives at a point.
#include "lights/light.glsl"
#include "shadows/maps.glsl"
#include "shadows/pcf.glsl"
#include "shadows/soft.glsl"
#include "shadows/shadow.glsl"

// What the surface reflects.
#include "brdf/surface.glsl"
#include "brdf/phong.glsl"
#include "brdf/microfacet.glsl"
#include "brdf/tables.glsl"
#include "environment/lighting.glsl"
#ifdef LAYERED
#include "layers/layers.glsl"
#include "layers/specular.glsl"
#include "layers/sheen.glsl"
#include "layers/clearcoat.glsl"
#include "layers/layered.glsl"
#include "layers/ambient.glsl"
#endif

// The equation, which puts the two together.
#include "forward/lighting.glsl"

// Rectangular lights.
#include "rect_lights/rect_light.glsl"
#include "rect_lights/ltc.glsl"
#include "rect_lights/lobes.glsl"
#ifdef LAYERED
#include "layers/rect_reflectance.glsl"
#else
#include "rect_lights/reflectance.glsl"
#endif
#include "rect_lights/sum.glsl"

// Optimisations, which a first reading can skip.
#include "clusters/clusters.glsl"
#include "light_tree/cuts.glsl"
#include "fast_lights/software_drivers.glsl"
#include "fast_lights/flags.glsl"
#include "fast_lights/unrolled.glsl"
#include "fast_lights/sum.glsl"
