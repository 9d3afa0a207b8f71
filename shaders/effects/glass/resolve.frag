#version 450
// Averages each pixel's samples for the backdrop. In a plain mean, one very bright sample would make its whole pixel
// white, and a flame behind glass would have stair steps. So at such an edge the bright samples are first dimmed to white.

layout(set = 0, binding = 0) uniform sampler2DMS source;

layout(push_constant) uniform Resolve {
    int sample_count;
};

layout(location = 0) out vec4 out_light;

vec4 read_sample(int index) {
    return texelFetch(source, ivec2(gl_FragCoord.xy), index);
}

float brightness(vec4 light) {
    return max(light.r, max(light.g, light.b));
}

void main() {
    float dimmest = brightness(read_sample(0));
    for (int i = 1; i < sample_count; i++) dimmest = min(dimmest, brightness(read_sample(i)));
    // A pixel whose samples are all bright is no edge, and keeps its light.
    float limit = max(2.0 * dimmest, 1.0);

    vec4 sum = vec4(0.0);
    for (int i = 0; i < sample_count; i++) {
        vec4 light = read_sample(i);
        sum += light * (limit / max(brightness(light), limit));
    }
    out_light = sum / float(sample_count);
}
