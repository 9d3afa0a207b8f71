#version 460
// Traced reflections: one ray for each pixel of the G-buffer that is smooth enough.
// Variants: RAY_QUERY ATLAS

#include "effects/indirect_light/g_buffer/for_rays.glsl"
#include "effects/indirect_light/hit_shading/includes.glsl"
#include "effects/indirect_light/reflections/direct_light.glsl"

// When a ray hits another mirror, it is reflected again. This limit counts the mirror that the pixel itself shows.
const uint MOST_MIRRORS = 3;
// A mirror that reflects less than this share is not worth another ray.
const float DIMMEST_MIRROR = 0.2;
// Nine rays are too few for a small, bright object, which would show as nine dots. So the light of one ray is limited
// to this value, after exposure.
const float BRIGHTEST_BLURRED_LIGHT = 4.0;

// The environment, blurred as a surface of this roughness blurs it.
vec3 sky_in_mirror(vec3 L, float roughness) {
    vec3 ambient = INDIRECT_LIGHT ? vec3(0.0) : indirect.ambient;
    return ambient + blurred_environment(L, 0.4 / ggx_alpha(roughness));
}

// What a hit reflects of the light from all around. `ambient` is the sum of the lights' ambient terms there.
vec3 surrounding_light(Surface surface, SolidHit found, vec3 ambient, vec3 mirrored) {
    vec3 open = open_irradiance(surface.normal);
    ProbeLight around = ProbeLight(indirect.ambient + open, vec4(0.0), 1.0);
    vec3 scattered = matt_albedo(surface, found.V);
    if (INDIRECT_LIGHT) {
        around = probe_light(surface.position, found.contact.facet_normal, surface.normal, found.V, open, true);
    } else if (surface_has(IS_PHONG)) {
        around.irradiance += ambient;
        scattered = surface.ambient * surface.color;
    }
    vec3 sky = sky_in_mirror(reflect(-found.V, surface.normal), surface.roughness);
    return scattered * around.irradiance + mirrored * (around.radiance.rgb + (1.0 - around.radiance.a) * sky);
}

vec4 light_along(Ray ray, float roughness) {
    vec3 light = vec3(0.0), throughput = vec3(1.0);
    for (uint mirrors = 1u; mirrors <= MOST_MIRRORS; mirrors++) {
        SolidHit found = trace_past_glass(ray);
        throughput *= found.tint;
        if (!found.is_hit) {
            if (mirrors == 1u && throughput == vec3(1.0)) return vec4(0.0);
            light += throughput * sky_in_mirror(ray.direction, roughness);
            break;
        }

        Surface surface = surface_of(found);
        vec3 mirrored = mirror_albedo(surface, found.V);
        bool goes_on = mirrors < MOST_MIRRORS && surface.roughness < FULLY_TRACED_ROUGHNESS && brightest(mirrored) > DIMMEST_MIRROR;
        vec3 leaving = own_light(found);
        if (surface_has(IS_PHONG | IS_MICROFACET)) {
            vec3 ambient;
            leaving += direct_light(surface, found, ambient);
            leaving += surrounding_light(surface, found, ambient, goes_on ? vec3(0.0) : mirrored);
        }
        light += throughput * leaving;
        if (!goes_on) break;

        throughput *= mirrored;
        roughness = max(roughness, surface.roughness);
        ray.origin = just_above(found.contact);
        ray.direction = reflect(ray.direction, surface.normal);
    }
    return vec4(light, 1.0);
}

// Each sample starts from another place within the pixel, which smooths the edges in a mirror image. The position and
// the normal there are blended from those of the neighbouring pixels.
void move_within_pixel(ivec2 pixel, Geometry geometry, inout vec3 from_eye, inout vec3 normal) {
    vec2 offset = fract(shift_of_sample(pass.sample_index).yx + 0.5) - 0.5;
    vec3 center = from_eye;
    for (int axis = 0; axis < 2; axis++) {
        ivec2 neighbour = pixel;
        neighbour[axis] += offset[axis] < 0.0 ? -1 : 1;
        Geometry other = geometry_at(within_g_buffer(neighbour));
        float share = is_same_surface(other, geometry, depth_step_at(pixel, geometry)) ? abs(offset[axis]) : 0.0;
        from_eye += share * (eye_to_point(neighbour, other.depth) - center);
        normal += share * (other.mirror_normal - geometry.mirror_normal);
    }
    normal = safe_normalize(normal);
}

Ray reflected_ray(ivec2 pixel, Geometry geometry) {
    vec3 from_eye = eye_to_point(pixel, geometry.depth), H = geometry.mirror_normal;
    if (pass.sample_index > 0u) move_within_pixel(pixel, geometry, from_eye, H);
    vec3 V = -safe_normalize(from_eye);
    if (geometry.roughness > MIRROR_ROUGHNESS && dot(H, V) > 0.0) {
        // The far edges of the lobe are left out, because a single ray in such a direction would show as a ghost image.
        H = sample_visible_normal(H, V, ggx_alpha(geometry.roughness), sample_point(pixel) * vec2(0.85, 1.0));
    }
    // A normal map can send the ray into the surface, so it is lifted out again.
    vec3 L = reflect(-V, H);
    L = safe_normalize(L + geometry.mesh_normal * max(0.02 - dot(L, geometry.mesh_normal), 0.0));

    // The G-buffer shows a simplified mesh, but rays meet the full mesh, which may lie up to a pixel above it.
    // So the ray starts a little way along its path.
    float pixel_width = geometry.depth * indirect.pixel_width;
    float head_start = pixel_width / max(dot(L, geometry.mesh_normal), 0.1);
    return Ray(indirect.eye + from_eye + head_start * L, L, FARTHEST, BOUNCE_RAY, 0u, 0u);
}

// Writes the light from what the ray has hit. Alpha is 1 for a hit, and -1 where no ray was traced. It is 0 where the
// ray has gone straight to the sky, which the lit pass reads by itself.
void main() {
    ivec2 pixel = pixel_of_invocation();
    if (any(greaterThanEqual(pixel, indirect.g_buffer_size))) return;
    Geometry geometry = geometry_at(pixel);

    vec4 light = vec4(0.0, 0.0, 0.0, -1.0);
    if (geometry.depth > 0.0 && geometry.roughness < UNTRACED_ROUGHNESS) {
        light = light_along(reflected_ray(pixel, geometry), geometry.roughness);
        light.rgb = storable(light.rgb * indirect.exposure);
        if (geometry.roughness > MIRROR_ROUGHNESS) light.rgb /= max(brightest(light.rgb) / BRIGHTEST_BLURRED_LIGHT, 1.0);
    }
    imageStore(traced_mean, pixel, mean_with(pixel, light));
}
