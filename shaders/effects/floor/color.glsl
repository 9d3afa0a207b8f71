// The floor's colour at a fragment, and in alpha its opacity. It is a disc that fades into the background.

#include "effects/floor/floor.glsl"

layout(set = 0, binding = 0) uniform sampler2D open_sky;

layout(location = 0) in vec2 on_square;

vec4 floor_color() {
    float light = texture(open_sky, 0.5 + 0.5 * on_square).r;
    float opacity = 1.0 - smoothstep(0.2, 1.0, length(on_square));
    // Squaring `light` deepens the shadow, since light from above is usually brighter than light from the sides.
    return vec4(floor_draw.color.rgb * light * light, opacity);
}
