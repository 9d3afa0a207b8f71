#version 430
struct Light { vec4 position_range, direction_kind, ambient_mask, diffuse_inner, specular_outer, falloff; };
layout(std140, binding = 0) uniform First { Light first[512]; };
layout(std140, binding = 1) uniform Second { Light second[512]; };
uniform sampler2D map;
uniform vec3 eye, scene_ambient, color, ambient, diffuse, specular, emissive;
uniform vec2 uv_scale;
uniform float shininess, tint_specular;
in vec3 position, normal;
in vec2 uv;
out vec4 pixel;
vec3 surface, gloss, N, V;
vec3 shade(Light light) {
    vec3 to_light = light.position_range.xyz - position, L = -light.direction_kind.xyz;
    float d = length(to_light), range = light.position_range.w, attenuation = 1, cone = 1;
    if (range > 0 && d >= range) return vec3(0);
    if (light.direction_kind.w != 2) {
        L = to_light / d;
        float x = range > 0 ? d * d / (range * range) : 0, window = 1 - x * x;
        attenuation = window * window / dot(light.falloff.xyz, vec3(1, d, d * d));
    }
    if (light.direction_kind.w == 1) {
        float edge = max(light.diffuse_inner.w - light.specular_outer.w, 1e-6);
        cone = clamp((dot(-L, light.direction_kind.xyz) - light.specular_outer.w) / edge, 0, 1);
    }
    float facing = dot(N, L);
    float h = BLINN ? dot(N, normalize(L + V)) : dot(V, reflect(-L, N));
    float highlight = (BACKLIT || facing > 0) && h > 0 ? pow(h, shininess) : 0;
    return attenuation * (light.ambient_mask.rgb * ambient * surface * mix(1, cone, light.ambient_mask.w)
        + cone * (light.diffuse_inner.rgb * diffuse * surface * max(facing, 0)
            + light.specular_outer.rgb * gloss * highlight));
}
void main() {
    surface = TEXTURED ? color * texture(map, uv * uv_scale).rgb : color;
    gloss = specular * mix(vec3(1), surface, tint_specular);
    N = normalize(gl_FrontFacing ? normal : -normal);
    V = normalize(eye - position);
    vec3 sum = emissive + scene_ambient * ambient * surface;
    for (int i = 0; i < min(LIGHTS, 512); i++) sum += shade(first[i]);
    for (int i = 0; i < LIGHTS - 512; i++) sum += shade(second[i]);
    sum = clamp(sum, 0, 1);
    if (LINEAR) sum = mix(12.92 * sum, 1.055 * pow(sum, vec3(1 / 2.4)) - 0.055, step(0.0031308, sum));
    pixel = vec4(sum, 1);
}
