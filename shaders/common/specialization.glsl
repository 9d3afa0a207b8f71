// Specialisation constants. They are fixed when a pipeline is made, so the driver removes the
// branches not taken. src/render/specialization.rs lists them in the same order.

layout(constant_id = 0) const uint VIEW = 0;
layout(constant_id = 1) const bool BACKLIT_SPECULAR = false;
layout(constant_id = 2) const uint TONE_MAP = 0;
layout(constant_id = 3) const bool LINEAR_COLOR = false;
layout(constant_id = 4) const bool MULTISAMPLED = false;
layout(constant_id = 5) const bool ENVIRONMENT = false;

// The lights: see lights/loop.glsl and lights/buffer.glsl.
layout(constant_id = 6) const uint UNROLLED_LIGHTS = 0;
layout(constant_id = 7) const uint UNROLLED_FLAGS = 0;
layout(constant_id = 8) const uint UNROLLED_OPTIONS = 0;
layout(constant_id = 9) const uint LOOPED_FLAGS = 0;
layout(constant_id = 10) const bool LIGHTS_THROUGH_VIEWS = false;
layout(constant_id = 11) const uint TEXELS_PER_LIGHT = 0;
layout(constant_id = 12) const uint CUT_FLAGS = 0;

// The material.
layout(constant_id = 13) const uint MAPS = 0;
layout(constant_id = 14) const uint ALPHA_MODE = 0;
layout(constant_id = 15) const bool BLINN_PHONG = false;
layout(constant_id = 16) const bool TINT_SPECULAR = false;
layout(constant_id = 17) const bool DOUBLE_SIDED = false;
layout(constant_id = 18) const bool MICROFACET = false;
layout(constant_id = 19) const bool UNLIT = false;
layout(constant_id = 20) const uint SECOND_UV_MAPS = 0;

// The mesh.
layout(constant_id = 21) const bool VERTEX_COLORS = false;
layout(constant_id = 22) const bool TANGENTS = false;
layout(constant_id = 23) const bool FLAT = false;

// Whether the fragment shader needs to know which instance it is shading.
layout(constant_id = 24) const bool NEEDS_INSTANCE_ID = false;

// Whether the window's format encodes to sRGB whatever is written to it.
layout(constant_id = 25) const bool WINDOW_IS_SRGB = false;

const uint VIEW_LIT = 0, VIEW_AMBIENT = 1, VIEW_DIFFUSE = 2, VIEW_SPECULAR = 3, VIEW_ATTENUATION = 4,
    VIEW_UNLIT = 5, VIEW_NORMALS = 6, VIEW_WIREFRAME = 7, VIEW_LIGHT_COUNT = 8, VIEW_LOD = 9;
const uint TONE_MAP_NONE = 0, TONE_MAP_REINHARD = 1, TONE_MAP_ACES = 2, TONE_MAP_NEUTRAL = 3;
const uint OPAQUE = 0, CUTOUT = 1, TRANSPARENT = 2;
