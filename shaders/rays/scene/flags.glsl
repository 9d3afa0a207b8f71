// What an instance is made of. The lit pass compiles a pipeline for each kind of material, but one ray may hit any.
// So the lit pass's specialisation constants become flags of the instance here.

const uint IS_PHONG = 0x1, IS_MICROFACET = 0x2, IS_UNLIT = 0x4, IS_RECT_LIGHT = 0x8, IS_MARKER = 0x10;
const uint HAS_HIGHLIGHT = 0x20, HAS_BLINN_HIGHLIGHT = 0x40, HAS_TINTED_HIGHLIGHT = 0x80;
const uint IS_EMISSIVE = 0x100, IS_DOUBLE_SIDED = 0x200, IS_CUTOUT = 0x400, IS_BLENDED = 0x800;
const uint IS_LAYERED = 0x1000, HAS_SHEEN = 0x2000, HAS_CLEARCOAT = 0x4000;
const uint IS_SOLID_GLASS = 0x8000, IS_CLEAR_THIN_GLASS = 0x10000, IS_ROUGH_THIN_GLASS = 0x20000;
const uint HAS_VERTEX_COLORS = 0x40000, HAS_TANGENTS = 0x80000, IS_FLAT = 0x100000, IS_PLAIN_GLASS = 0x200000;
const uint IS_CAMERA_ONLY = 0x400000, HAS_BRDF_FILE = 0x800000, CASTS_NO_SHADOW = 0x1000000;
const uint IS_THIN_GLASS = IS_CLEAR_THIN_GLASS | IS_ROUGH_THIN_GLASS, IS_GLASS = IS_THIN_GLASS | IS_SOLID_GLASS;

// The flags of all the scene's instances together. The driver removes the code for the flags that no instance has.
layout(constant_id = 90) const uint SCENE_FLAGS = 0;

// Plain glass is clear and colourless. Real-time rays do not bend, so it changes their light so little that they ignore
// it.
layout(constant_id = 94) const bool IGNORES_PLAIN_GLASS = false;

bool has_any(uint flags, uint wanted) {
    return (SCENE_FLAGS & wanted) != 0u && (flags & wanted) != 0u;
}

// The flags of the surface that `read_surface` has read last.
uint surface_flags;

bool surface_has(uint wanted) {
    return has_any(surface_flags, wanted);
}

// The shading models are the lit pass's own files, and they ask for these four by the names of its constants.
#define BLINN_PHONG surface_has(HAS_BLINN_HIGHLIGHT)
#define TINT_SPECULAR surface_has(HAS_TINTED_HIGHLIGHT)
#define SHEEN surface_has(HAS_SHEEN)
#define CLEARCOAT surface_has(HAS_CLEARCOAT)
