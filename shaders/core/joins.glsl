// The places where features join the Phong renderer. They are only declared here. renderer/lighting_joins.glsl and
// renderer/fragment_joins.glsl define them, and with every feature off, each does what its comment says.

// --- Wherever a point is lit ---

// The light as it is after all that it passes on its way to the surface: unchanged.
Light filtered(Light light, Surface surface);
// The share of the light that is not in shadow: 1.
float shadow(Light light, vec3 P, vec3 N, vec3 L);
// What the surface reflects of one light: `plain_reflectance`.
Reflectance reflectance(Surface surface, vec3 V, vec3 L);
// The same sum as `sum_lights`. With more than 64 lights that have no range, it is a close estimate.
Terms fast_sum_lights(Surface surface, bool may_be_off_screen);
// Adds the lights that have an area: none.
void add_area_lights(inout Terms sum, Surface surface);
// The environment's light on a Phong surface, and what a metallic-roughness surface reflects of it: none.
vec3 irradiance(Surface surface);
vec3 reflected_environment(Surface surface, vec3 V);

// The values for `may_be_off_screen`. A fragment is always on the screen. A vertex may be outside the view, and still
// give its colour to pixels inside it.
const bool NEVER_OFF_SCREEN = false, MAY_BE_OFF_SCREEN = true;

// --- Only in a fragment shader ---

// Reads more of the material, before `read_surface` may discard the fragment: nothing.
void read_layers();
// Puts a better estimate in place of the ambient term: nothing.
void replace_ambient(inout Terms reflected, inout Surface surface);
// Adds the light that comes through the surface: none. Alpha is how much of the light is exempt from tone mapping.
void add_transmitted_light(inout vec4 light, Surface surface);
// Takes the colour of the lit picture, and returns what is written: that colour, `premultiplied`.
vec4 replace_output(vec3 color, float exempt_light, Surface surface, Terms reflected);
