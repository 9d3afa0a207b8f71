// One light, and how much of it arrives at a point. src/shading/light.rs is its twin on the CPU.

// Each kind and each option has a bit of its own. The low byte is kept for kinds.
const uint POINT = 0x1, SPOT = 0x2, DIRECTIONAL = 0x4, RECT = 0x8;
const uint CONE_MASKS_AMBIENT = 0x100, HAS_RADIUS = 0x200, GLTF_CURVES = 0x400, HAS_WIDE_SHADOW = 0x1000;

// A vec3 is aligned to 16 bytes, so each is followed by a scalar that fills the gap.
struct Light {
    vec3 position;
    float inverse_range; // 0 without a range
    vec3 direction;
    uint kind;
    vec3 ambient;
    uint options;
    vec3 diffuse;
    float cos_inner;
    vec3 specular;
    float cos_outer;
    vec3 attenuation;
    int first_shadow_map; // -1 if it casts no shadow
};

// The lights, in a storage buffer that grows with the scene.
layout(set = 0, binding = 1, std430) readonly buffer Lights {
    Light lights[];
};

bool has_option(Light light, uint option) {
    return (light.options & option) != 0u;
}

// Light fades with the distance d: 1 / (constant + linear d + quadratic d^2).
float attenuation(Light light, float d) {
    return 1.0 / max(dot(light.attenuation, vec3(1.0, d, d * d)), TINY);
}

// The attenuation, times a window that takes it smoothly to nothing at the light's range.
float attenuation_in_range(Light light, float d) {
    float x = d * light.inverse_range;
    float window = max(1.0 - (x * x) * (x * x), 0.0);
    if (!has_option(light, GLTF_CURVES)) window *= window;
    return window * attenuation(light, d);
}

// 1 inside a spotlight's inner cone, 0 outside its outer cone, and a ramp between the two.
float cone(Light light, vec3 L) {
    float edge = max(light.cos_inner - light.cos_outer, 1e-6);
    float ramp = clamp((dot(-L, light.direction) - light.cos_outer) / edge, 0.0, 1.0);
    return has_option(light, GLTF_CURVES) ? ramp * ramp : ramp;
}

// How a light arrives at a point.
struct Arrival {
    vec3 L;         // the unit vector towards the light
    float fade;     // the attenuation
    float in_cone;
    float strength; // the product of those two
    float ambient;  // what the light's ambient term is multiplied by
};

Arrival arrival_at(Light light, vec3 P) {
    vec3 L = -light.direction;
    float fade = 1.0;
    if (light.kind != DIRECTIONAL) {
        vec3 to_light = light.position - P;
        float d = max(length(to_light), TINY);
        L = to_light * (1.0 / d);
        fade = attenuation_in_range(light, d);
    }
    float in_cone = light.kind == SPOT ? cone(light, L) : 1.0;
    float strength = fade * in_cone;
    return Arrival(L, fade, in_cone, strength, has_option(light, CONE_MASKS_AMBIENT) ? strength : fade);
}
