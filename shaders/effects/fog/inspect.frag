#version 450
// Tells the pixel probe of the fog in front of the background, in the words that inspect/lights.frag uses for it.

#include "resources/math.glsl"
#include "core/frame.glsl"
#include "effects/fog/medium.glsl"
#include "effects/fog/look_up.glsl"
#include "effects/fog/view.glsl"
#include "inspect/words.glsl"

layout(location = 0) in vec2 clip;

void main() {
    uvec2 packed = pack_fog(fog_before_background(normalize(ray_through(clip))));
    out_words = uvec4[](uvec4(BACKGROUND), uvec4(0u), uvec4(0u), uvec4(0u, 0u, packed));
}
