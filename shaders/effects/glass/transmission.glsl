// Glass, as KHR_materials_transmission and KHR_materials_volume have it. src/shading/layers/glass.rs is the twin.
// All that lies behind the glass has been drawn already, and copied to an image with mip levels: the backdrop.
// A fragment bends its ray, and looks up the place where the ray leaves the glass.

layout(set = 3, binding = 0) uniform texture2D backdrop;

// The radius of the blur behind the roughest glass, as a share of the picture's height.
const float WIDEST_BLUR = 0.2;
const uint BLUR_TAPS = 12;

// By Snell's law, the ray bends as it enters the glass. A thin wall has no thickness, so there the ray leaves where it
// entered.
vec2 exit_on_screen(Surface surface, vec3 V) {
    vec3 exit = surface.position + refract(-V, surface.normal, layers.inverse_ior) * layers.thickness;
    vec4 clip = frame.cluster_view_projection * vec4(exit, 1.0);
    return clip.xy / max(clip.w, TINY) * 0.5 + 0.5;
}

float blur_radius(Surface surface) {
    return WIDEST_BLUR * glass_bending() * surface.roughness * surface.roughness;
}

vec4 read_backdrop(Surface surface, vec3 V) {
    vec2 size = vec2(textureSize(backdrop, 0));
    vec2 center = exit_on_screen(surface, V);
    float radius_in_texels = blur_radius(surface) * size.y;
    if (radius_in_texels < 0.1) return textureLod(sampler2D(backdrop, linear_sampler), center, 0.0);

    // One read of a small mip level would show its texels as blocks. So several reads of a larger level are spread over
    // a disc.
    float level = log2(max(0.6 * radius_in_texels, 1.0));
    vec4 sum = vec4(0.0);
    vec2 turn = vec2(1.0, 0.0);
    for (uint i = 0; i < BLUR_TAPS; i++) {
        vec2 offset = turn * radius_in_texels * (float(i) + 0.5) / float(BLUR_TAPS);
        sum += textureLod(sampler2D(backdrop, linear_sampler), center + offset / size, level);
        turn = GOLDEN_TURN * turn;
    }
    return sum / float(BLUR_TAPS);
}

// The result comes from the floating-point target, so it is already multiplied by the exposure.
vec4 light_behind(Surface surface, vec3 V) {
    return without_fog(read_backdrop(surface, V), surface.position);
}

vec4 transmitted_light(Surface surface, vec3 V) {
    // The Beer-Lambert law: each unit of distance absorbs the same share of what is left.
    vec3 not_absorbed = exp(-layers.absorption * layers.thickness);
    vec3 passing = layers.transmission * covered_base_albedo(surface, V, surface.roughness).entering * not_absorbed;
    return vec4(passing, mean_of(passing)) * light_behind(surface, V);
}
