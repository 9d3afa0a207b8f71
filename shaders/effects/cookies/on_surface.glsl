// A cookie on a surface, averaged over the patch that one pixel covers, so that a fine pattern does not shimmer.
// This is anisotropic filtering, written out: the lights' loop differs between pixels, so it may take no derivatives.

const int COOKIE_TAPS = 4;

vec3 cookie_on_surface(Light light, vec3 P, vec3 N) {
    vec3 V = safe_normalize(frame.eye - P);
    float pixel = frame.pixel_size * distance(frame.eye, P);
    // On a slanted surface, the patch is stretched away from the eye.
    vec3 across = abs(dot(N, V)) < 0.9999 ? safe_normalize(cross(N, V)) : basis(N)[0];
    vec3 along = cross(across, N) / max(abs(dot(N, V)), 0.02);

    vec2 uv = cookie_uv(light, P);
    vec2 first = cookie_uv(light, P + pixel * across) - uv, second = cookie_uv(light, P + pixel * along) - uv;
    vec2 longer = length(first) > length(second) ? first : second;
    float blur = max(min(length(first), length(second)), length(longer) / float(COOKIE_TAPS));
    vec3 sum = vec3(0.0);
    for (int tap = 0; tap < COOKIE_TAPS; tap++) {
        sum += read_cookie(light, uv + longer * ((float(tap) + 0.5) / float(COOKIE_TAPS) - 0.5), blur);
    }
    return sum / float(COOKIE_TAPS);
}
