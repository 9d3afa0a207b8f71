#version 450
// Looks up the probes for the surfaces in the G-buffer. That leaves the lit pass one texel to read, in place of eight probes.

#include "core/lit/includes.glsl"
#include "effects/indirect_light/includes.glsl"

// The final gather, or a black image of one texel.
layout(set = 1, binding = 0) uniform texture2D step_input;

// Ambient occlusion is passed on in the alpha of `out_irradiance`.
layout(location = 0) out vec4 out_irradiance;
layout(location = 1) out vec4 out_radiance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Geometry geometry = geometry_at(pixel);
    vec3 V = -safe_normalize(eye_to_point(pixel, 1.0));

    // An empty pixel gets the open sky, because the lit pass may draw a wire there that is too thin for the G-buffer.
    ProbeLight light = ProbeLight(open_irradiance(geometry.depth > 0.0 ? geometry.normal : V), vec4(0.0), 1.0);
    if (geometry.depth > 0.0) {
        vec3 P = indirect.eye + eye_to_point(pixel, geometry.depth);
        // MICROFACET says here that the scene has at least one metallic-roughness material.
        light = probe_light(P, geometry.mesh_normal, geometry.normal, V, light.irradiance, MICROFACET);
        vec2 uv = gl_FragCoord.xy / vec2(indirect.g_buffer_size);
        vec4 traced = unexposed(textureLod(sampler2D(step_input, linear_sampler), uv, 0.0));
        light.irradiance = mix(light.irradiance, traced.rgb, indirect.final_gather_share);
    }
    float visibility = AMBIENT_OCCLUSION ? texelFetch(ambient_occlusion, pixel, 0).a : 1.0;
    out_irradiance = vec4(storable(light.irradiance * indirect.exposure), visibility);
    out_radiance = vec4(storable(light.radiance.rgb * indirect.exposure), light.radiance.a);
}
