// Specialisation constants. They are fixed when a pipeline is made, so the driver removes the branches that are not
// taken. src/render/resources/specialization.rs gives them their values. Some features' folders have more.

// These constants describe the frame.
layout(constant_id = 0) const uint VIEW = 0;
layout(constant_id = 1) const bool BACKLIT_SPECULAR = false;
layout(constant_id = 2) const uint TONE_MAP = 0;
layout(constant_id = 3) const bool LINEAR_COLOR = false;
layout(constant_id = 4) const bool MULTISAMPLED = false;
layout(constant_id = 5) const bool ENVIRONMENT = false;
layout(constant_id = 6) const bool PLAIN_LOOP = false;        // whether the lights are summed with no optimisation
layout(constant_id = 7) const bool NEEDS_INSTANCE_ID = false; // whether a fragment must know its instance
layout(constant_id = 8) const bool WINDOW_IS_SRGB = false;    // whether the window encodes what is written to it
layout(constant_id = 9) const bool RECT_LIGHTS = false;
layout(constant_id = 10) const bool HDR = false;              // whether the target is floating-point

// These constants describe the material.
layout(constant_id = 20) const uint MAPS = 0;           // a bit for each map that it has
layout(constant_id = 21) const uint SECOND_UV_MAPS = 0; // a bit for each map that reads the second coordinates
layout(constant_id = 22) const uint ALPHA_MODE = 0;
layout(constant_id = 23) const bool BLINN_PHONG = false;
layout(constant_id = 24) const bool TINT_SPECULAR = false;
layout(constant_id = 25) const bool DOUBLE_SIDED = false;
layout(constant_id = 26) const bool MICROFACET = false;
layout(constant_id = 27) const bool UNLIT = false;
layout(constant_id = 28) const bool GLASS = false;
layout(constant_id = 29) const bool SHEEN = false;
layout(constant_id = 30) const bool CLEARCOAT = false;

// These constants describe the mesh.
layout(constant_id = 50) const bool VERTEX_COLORS = false;
layout(constant_id = 51) const bool TANGENTS = false;
layout(constant_id = 52) const bool FLAT = false;

const uint VIEW_LIT = 0, VIEW_AMBIENT = 1, VIEW_DIFFUSE = 2, VIEW_SPECULAR = 3, VIEW_ATTENUATION = 4,
    VIEW_UNLIT = 5, VIEW_NORMALS = 6, VIEW_WIREFRAME = 7, VIEW_LIGHT_COUNT = 8, VIEW_LOD = 9,
    VIEW_INDIRECT_LIGHT = 10, VIEW_AMBIENT_OCCLUSION = 11, VIEW_REFLECTIONS = 12, VIEW_OVERDRAW = 13;
const uint TONE_MAP_NONE = 0, TONE_MAP_REINHARD = 1, TONE_MAP_ACES = 2, TONE_MAP_NEUTRAL = 3;
const uint OPAQUE = 0, CUTOUT = 1, TRANSPARENT = 2, OPAQUE_PARTS = 3;
