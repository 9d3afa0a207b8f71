// A lens and an eye scatter a little of all light: most of it near by, and some of it far. Bloom imitates that with a
// pyramid of ever smaller copies of the picture, which are then added up. Each step keeps the mean of the light.

layout(set = 0, binding = 0) uniform sampler2D source;

layout(push_constant) uniform BloomStep {
    vec2 target_size;
    float weight; // the share of the new colour, when it is blended with what the target holds
} bloom_step;

layout(location = 0) out vec4 out_color;

// A bilinear read, at an offset from this fragment's centre that is given in the source's texels. Past an edge the
// sampler mirrors the picture, so no light is lost there.
vec3 read_at(float right, float down) {
    vec2 center = gl_FragCoord.xy / bloom_step.target_size;
    return textureLod(source, center + vec2(right, down) / vec2(textureSize(source, 0)), 0.0).rgb;
}
