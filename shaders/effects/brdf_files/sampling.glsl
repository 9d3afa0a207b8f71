// How the path tracer chooses a direction for a .brdf file. Any pdf gives the right answer in the end, if it is above 0
// wherever the BRDF is. The matt lobe sees to that. The three GGX lobes of the file's table only take the noise away.

const float LEAST_MATT_CHANCE = 0.1;

float file_glossy_chance(FileLobes lobes) {
    float mirrored = brightest(lobes.mirrored);
    return min(mirrored / max(mirrored + brightest(lobes.scattered), TINY), 1.0 - LEAST_MATT_CHANCE);
}

vec3 sample_file_highlight(Surface surface, vec3 V, vec2 u) {
    FileLobes lobes = file_lobes(surface, V);
    vec3 N = surface.normal, source = above_horizon(V, N);
    float alpha = lobes.retro;
    if (u.y < lobes.retro_share) {
        // The mirror direction of V's own mirror image is V.
        source = reflect(-source, N);
        u.y = reused(u.y, 0.0, lobes.retro_share);
    } else {
        u.y = 2.0 * reused(u.y, lobes.retro_share, max(1.0 - lobes.retro_share, TINY));
        alpha = u.y < 1.0 ? lobes.narrow : lobes.wide;
    }
    return reflect(-source, sample_visible_normal(N, source, alpha, vec2(u.x, fract(u.y))));
}

float file_highlight_pdf(Surface surface, vec3 V, vec3 L) {
    FileLobes lobes = file_lobes(surface, V);
    vec3 N = surface.normal, source = above_horizon(V, N);
    float forward = 0.5 * (ggx_pdf(N, source, L, lobes.narrow) + ggx_pdf(N, source, L, lobes.wide));
    return mix(forward, ggx_pdf(N, reflect(-source, N), L, lobes.retro), lobes.retro_share);
}
