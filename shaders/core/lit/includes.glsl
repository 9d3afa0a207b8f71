// All that a stage needs in order to light a point. Each file uses only those above it.

#extension GL_EXT_samplerless_texture_functions : require

// The inputs.
#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/surface.glsl"
#include "core/material.glsl"
#include "core/frame.glsl"
#include "core/draw.glsl"

// What arrives at a point, what the surface reflects, and the equation that puts the two together.
#include "core/light.glsl"
#include "core/phong.glsl"
#include "core/microfacet.glsl"
#include "core/joins.glsl"
#include "core/lighting.glsl"

// The features, which a first reading can skip.
#include "renderer/lighting_joins.glsl"
