#version 460
// Traced reflections, for any device.

#include "effects/indirect_light/reflections/trace.glsl"
