#version 450
// Looks up the probes for the surfaces in the G-buffer. Indirect light changes slowly, so a coarse image is enough for it,
// and the lit pass has far less to read than eight probes.

#include "forward/lighting_includes.glsl"
#include "indirect/includes.glsl"

// Ambient occlusion comes along in the first one's alpha.
layout(location = 0) out vec4 out_irradiance;
layout(location = 1) out vec4 out_radiance;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), pixel = texel * indirect.coarse_step;
    Geometry geometry = geometry_at(pixel);
    out_irradiance = vec4(0.0, 0.0, 0.0, 1.0);
    out_radiance = vec4(0.0);
    if (geometry.depth == 0.0) return;

    vec3 from_eye = eye_to_point(pixel, geometry.depth);
    // MICROFACET says here that some material of the scene is one.
    ProbeLight light = probe_light(indirect.eye + from_eye, geometry.mesh_normal, geometry.normal, -safe_normalize(from_eye), MICROFACET);
    out_irradiance.rgb = storable(light.irradiance * indirect.exposure);
    if (AMBIENT_OCCLUSION) out_irradiance.a = texelFetch(smooth_occlusion, texel, 0).a;
    out_radiance = vec4(storable(light.radiance.rgb * indirect.exposure), light.radiance.a);
}
