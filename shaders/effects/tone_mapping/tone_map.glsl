// The tone-map pass: from a texel of the floating-point target to a colour. src/shading/hdr.rs is the twin.

#include "resources/math.glsl"
#include "resources/specialization.glsl"
#include "core/tone_curves.glsl"
#include "effects/tone_mapping/output.glsl"

// The whole picture's light, as the bloom passes have spread it.
layout(set = 0, binding = 1) uniform sampler2D bloom;

layout(push_constant) uniform ToneMapping {
    vec2 tile_origin; // in the whole picture's pixels
    vec2 picture_size;
    float bloom_share;
    int samples;
} tone_mapping;

layout(location = 0) out vec4 out_color;

bool has_bloom() {
    return tone_mapping.bloom_share > 0.0;
}

vec3 spread_light() {
    vec2 at = (tone_mapping.tile_origin + gl_FragCoord.xy) / tone_mapping.picture_size;
    return has_bloom() ? textureLod(bloom, at, 0.0).rgb : vec3(0.0);
}

// Bloom only moves light, and adds none. The light that it spreads is taken away from the pixel that it came from.
vec3 with_bloom(vec3 light, vec3 spread) {
    return has_bloom() ? mix(light, spread, tone_mapping.bloom_share) : light;
}

vec3 displayed(vec4 texel, vec3 spread) {
    // Some of the light must not be tone-mapped. The amount that the curve takes from that part is added back.
    vec3 exempt = texel.rgb * min(texel.a / max(mean_of(texel.rgb), 1e-9), 1.0);
    vec3 color = tone_map(with_bloom(texel.rgb, spread)) + exempt - tone_map(exempt);
    return clamp(color, 0.0, 1.0);
}
