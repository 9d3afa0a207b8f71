#version 450
// Phong lighting, for each fragment. Everything is in world space.
// N is the normal, V points to the eye and L to the light. All three have length 1.

#include "interface.glsl"

const uint POINT = 0, DIRECTIONAL = 1, SPOT = 2;

struct Light {
    vec3 position;
    uint kind;
    vec3 direction;
    float cos_inner;
    vec3 color;
    float cos_outer;
    vec3 attenuation; // constant, linear and quadratic
    float intensity;
};

layout(set = 0, binding = 1) uniform sampler2D color_map;
layout(set = 0, binding = 2, std430) readonly buffer Lights {
    Light lights[];
};

layout(location = 0) in vec3 normal;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec3 position;

layout(location = 0) out vec4 out_color;

// The share of a light that the surface sends to the eye.
vec3 phong(vec3 surface, vec3 N, vec3 V, vec3 L) {
    vec3 ambient = draw.ambient * surface;
    vec3 diffuse = draw.diffuse * surface * max(dot(N, L), 0.0);

    vec3 R = reflect(-L, N);
    float highlight = pow(max(dot(V, R), 0.0), draw.shininess);
    vec3 specular = vec3(dot(N, L) > 0.0 ? draw.specular * highlight : 0.0);

    return ambient + diffuse + specular;
}

float attenuation(Light light, float d) {
    return 1.0 / (light.attenuation.x + light.attenuation.y * d + light.attenuation.z * d * d);
}

// Returns 1 inside the inner cone and 0 outside the outer cone. Between the two, the light fades.
float cone(Light light, vec3 L) {
    float cos_angle = dot(-L, light.direction);
    return clamp((cos_angle - light.cos_outer) / max(light.cos_inner - light.cos_outer, 1e-6), 0.0, 1.0);
}

void main() {
    vec3 surface = mix(draw.color, texture(color_map, uv).rgb, draw.texture_weight);
    // A screen's values are not proportional to light. 2.2 is close to its sRGB curve.
    if (camera.corrects_gamma) surface = pow(surface, vec3(2.2));

    vec3 N = normalize(normal);
    vec3 V = normalize(camera.eye - position);

    vec3 sum = vec3(0.0);
    for (int i = 0; i < lights.length(); i++) {
        Light light = lights[i];
        vec3 L = -light.direction;
        float strength = light.intensity;
        if (light.kind != DIRECTIONAL) {
            L = normalize(light.position - position);
            strength *= attenuation(light, distance(light.position, position));
        }
        if (light.kind == SPOT) strength *= cone(light, L);
        sum += light.color * strength * phong(surface, N, V, L);
    }

    if (camera.corrects_gamma) sum = pow(sum, vec3(1.0 / 2.2));
    out_color = vec4(sum, 1.0);
}
