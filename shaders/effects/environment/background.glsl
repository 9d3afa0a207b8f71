// The environment as the background.

layout(set = 0, binding = 0) uniform samplerCube source;

layout(push_constant) uniform Background {
    mat3 clip_to_environment;
    float intensity;
    float exposure;
} background;

layout(location = 0) in vec2 clip;

vec3 background_radiance() {
    return texture(source, background.clip_to_environment * vec3(clip, 1.0)).rgb * background.intensity;
}
