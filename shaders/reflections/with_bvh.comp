#version 460
// Traced reflections, for any device.

#include "reflections/trace.glsl"
