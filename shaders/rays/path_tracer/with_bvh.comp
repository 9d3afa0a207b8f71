#version 460
// The path tracer, for any device.

#include "rays/path_tracer/includes.glsl"
