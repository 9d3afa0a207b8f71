#version 460
// The probes' rays, for any device.

#include "effects/indirect_light/irradiance_probes/rays.glsl"
