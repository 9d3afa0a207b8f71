#version 460
// The path tracer, for any device.

#include "path_tracer/includes.glsl"
