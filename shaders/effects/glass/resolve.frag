#version 450
// Averages each pixel's samples for the backdrop. In a plain mean, one very bright sample would make its whole pixel
// white, and a flame behind glass would have stair steps. So a sample counts for less the brighter it is (Karis, 2013).

layout(set = 0, binding = 0) uniform sampler2DMS source;

layout(push_constant) uniform Resolve {
    int sample_count;
};

layout(location = 0) out vec4 out_light;

void main() {
    vec4 sum = vec4(0.0);
    float total_weight = 0.0;
    for (int i = 0; i < sample_count; i++) {
        vec4 light = texelFetch(source, ivec2(gl_FragCoord.xy), i);
        float weight = 1.0 / max(max(light.r, light.g), max(light.b, 1.0));
        sum += weight * light;
        total_weight += weight;
    }
    out_light = sum / total_weight;
}
