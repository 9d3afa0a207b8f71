// A cookie is an image that a spotlight projects, as a slide projector does. Both renderers use this file.
// src/shading/cookie.rs is the twin of this folder.

layout(constant_id = 12) const bool COOKIES = false;

// The high bits of a light's options are the number of its cookie's layer.
const uint HAS_COOKIE = 0x2000, COOKIE_SHIFT = 16;
layout(set = 0, binding = 18) uniform texture2DArray cookies;

// A cone of 90 degrees would need an endless slide, so a wide cone's slide ends at 85.
const float LEAST_COS_OUTER = 0.0872;

bool has_cookie(Light light) {
    return COOKIES && has_option(light, HAS_COOKIE);
}

// How wide the slide is where P is. It is the square around the outer cone.
float slide_width(Light light, vec3 P) {
    float cosine = max(light.cos_outer, LEAST_COS_OUTER);
    float depth = dot(P - light.position, light.direction);
    return max(2.0 * depth * sqrt(1.0 - cosine * cosine) / cosine, 1e-9);
}

// Seen from behind the light, u grows to the right and v upward. The width is level.
vec2 cookie_uv(Light light, vec3 P) {
    vec3 level = cross(light.direction, vec3(0.0, 1.0, 0.0));
    vec3 right = length(level) > 1e-6 ? normalize(level) : vec3(1.0, 0.0, 0.0);
    vec3 up = cross(right, light.direction);
    return 0.5 + vec2(dot(P - light.position, right), dot(P - light.position, up)) / slide_width(light, P);
}

// `blur` is the width that is averaged, as a share of the image's.
vec3 read_cookie(Light light, vec2 uv, float blur) {
    float level = log2(max(blur * float(textureSize(cookies, 0).x), 1.0));
    return textureLod(sampler2DArray(cookies, linear_sampler), vec3(uv, light.options >> COOKIE_SHIFT), level).rgb;
}

// The mean colour of the light within about `width` around P.
vec3 blurred_cookie(Light light, vec3 P, float width) {
    return read_cookie(light, cookie_uv(light, P), width / slide_width(light, P));
}
