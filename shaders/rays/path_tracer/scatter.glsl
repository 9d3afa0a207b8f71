// Where a path goes next: it takes one of the surface's lobes at random, and a direction from that lobe.

// What becomes of a path at a surface. The first three are the lobes' own numbers.
const uint REFRACTED = 3, PASSED_THROUGH = 4, MIRRORED_WITHIN = 5, SCATTERED_IN_FOG = 6;
const uint ABSORBED = 7, ESCAPED = 8, LOST_AT_ROULETTE = 9, OUT_OF_BOUNCES = 10;

struct Scattering {
    uint event;
    vec3 L;
    vec3 weight; // f x N.L / pdf: the share of the light from L that goes on along the path
    float pdf;   // 0 where sampling the lights could not have found L
};

bool is_within_glass(Contact contact) {
    return surface_has(IS_SOLID_GLASS) && !contact.is_front;
}

// Light that enters glass is squeezed into a narrower cone, so its radiance rises by the square of the index.
// `eta` is the index of refraction on the path's side of the surface, divided by the index on the far side.
Scattering refracted(vec3 V, vec3 H, float eta, vec3 share) {
    return Scattering(REFRACTED, safe_normalize(refract(-V, H, eta)), share * eta * eta, 0.0);
}

// From inside, glass either mirrors the path or lets it out. Past the critical angle it mirrors all of it, which is
// total internal reflection.
Scattering scatter_within_glass(Surface surface, vec3 V, vec2 u, float u_choice) {
    vec3 H = sample_visible_normal(surface.normal, V, ggx_alpha(surface.roughness), u);
    float eta = 1.0 / max(layers.inverse_ior, 1e-3);
    vec3 outside = refract(-V, H, eta);
    // Schlick's formula takes the angle on the air's side.
    float mirrored = layers.specular_factor * brightest(F_Schlick(dielectric_f0(), dot(outside, H)));
    if (outside == vec3(0.0) || u_choice < mirrored) return Scattering(MIRRORED_WITHIN, reflect(-V, H), vec3(1.0), 0.0);
    return refracted(V, H, eta, vec3(1.0));
}

Scattering scatter_into_glass(Surface surface, vec3 V, vec2 u, vec3 share) {
    if (surface_has(IS_CLEAR_THIN_GLASS)) return Scattering(PASSED_THROUGH, -V, share, 0.0);
    vec3 N = surface.normal;
    if (surface_has(IS_SOLID_GLASS)) {
        return refracted(V, sample_visible_normal(N, V, ggx_alpha(surface.roughness), u), layers.inverse_ior, share);
    }
    // Behind a rough, thin wall lies the mirror image of its reflection, as KHR_materials_transmission has it.
    vec3 H = sample_visible_normal(N, V, ggx_alpha(surface.roughness) * glass_bending(), u);
    vec3 mirrored = reflect(-V, H);
    return Scattering(REFRACTED, mirrored - (dot(N, mirrored) + abs(dot(N, mirrored))) * N, share, 0.0);
}

// Chooses a lobe at random by its chance, and leaves a new random number in `u`.
uint choose_lobe(vec4 chances, inout float u) {
    uint lobe = MATT;
    float start = 0.0, chance = chances[MATT], below = chances[MATT];
    for (uint next = GLOSSY; next <= GLASS_LOBE; next++) {
        if (u >= below && chances[next] > 0.0) {
            lobe = next;
            start = below;
            chance = chances[next];
        }
        below += chances[next];
    }
    u = reused(u, start, max(chance, TINY));
    return lobe;
}

Scattering scatter_back(Surface surface, Lobes lobes, uint lobe, vec3 V, vec2 u) {
    vec3 L = sample_reflection(surface, lobe, V, u);
    float pdf = reflection_pdf(surface, lobes, V, L);
    Reflectance reflected = budgeted(lit_pass_reflectance(surface, V, L), lobes, surface.normal, L);
    vec3 weight = pdf > 0.0 ? (reflected.diffuse + reflected.specular) / (PI * pdf) : vec3(0.0);
    return Scattering(lobe, L, weight, pdf);
}

Scattering scatter(Surface surface, Contact contact, Lobes lobes, vec3 V, vec2 u, float u_choice) {
    Scattering next;
    if (is_within_glass(contact)) {
        next = scatter_within_glass(surface, V, u, u_choice);
    } else {
        uint lobe = choose_lobe(lobes.chances, u.x);
        if (lobe == GLASS_LOBE && surface_has(IS_GLASS)) {
            next = scatter_into_glass(surface, V, u, lobes.transmitted / lobes.chances[GLASS_LOBE]);
        } else {
            next = scatter_back(surface, lobes, lobe, V, u);
        }
    }
    return next;
}
