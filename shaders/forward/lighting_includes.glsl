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
#include "environment/lighting.glsl"

// The equation, which puts the two together.
#include "forward/lighting.glsl"

// Optimisations, which a first reading can skip.
#include "clusters/clusters.glsl"
#include "light_tree/cuts.glsl"
#include "fast_lights/software_drivers.glsl"
#include "fast_lights/flags.glsl"
#include "fast_lights/unrolled.glsl"
#include "fast_lights/sum.glsl"
