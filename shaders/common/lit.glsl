// All that a stage needs in order to light a point. Each file uses only those above it.

#extension GL_EXT_samplerless_texture_functions : require

#include "common/math.glsl"
#include "common/specialization.glsl"
#include "common/frame.glsl"
#include "common/draw.glsl"
#include "common/material.glsl"
#include "lights/light.glsl"
#include "lights/buffer.glsl"
#include "lights/clusters.glsl"
#include "light_tree/cuts.glsl"
#include "shadows/pcf.glsl"
#include "shadows/soft.glsl"
#include "shadows/shadow.glsl"
#include "brdf/surface.glsl"
#include "brdf/phong.glsl"
#include "brdf/microfacet.glsl"
#include "environment/lighting.glsl"
#include "forward/lighting.glsl"
#include "lights/loop.glsl"
