// A pipeline is told which kinds and options its lights may have, so that the driver can drop the code for all others.
// `flags` holds the bits of core/light.glsl, and CASTS_SHADOW.
const uint CASTS_SHADOW = 0x800;
const uint ANY_KIND = 0xff, ANY_OPTION = 0xff00;
// The flags say nothing of which cookie a light has.
const uint COOKIE_BITS = COOKIES ? 0xffff0000 : 0u;

// Overwrites the light's fields with what the flags already say about them.
Light specialized(Light light, uint flags) {
    uint kinds = flags & ANY_KIND;
    bool has_one_kind = (kinds & (kinds - 1u)) == 0u;
    if (has_one_kind) light.kind = kinds;
    if ((flags & CASTS_SHADOW) == 0u) light.first_shadow_map = -1;
    light.options &= flags | COOKIE_BITS;
    return light;
}

// For a light that is known to have no range.
Light without_range(Light light) {
    light.inverse_range = 0.0;
    return light;
}
