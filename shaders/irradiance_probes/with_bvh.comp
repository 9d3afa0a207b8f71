#version 460
// The probes' rays, for any device.

#include "irradiance_probes/rays.glsl"
