// A .brdf file at the point that a ray has hit. All the scene's files are linked into one shader.

#include "effects/brdf_files/table.glsl"
#include "effects/brdf_files/call.glsl"

// Where the material's numbers begin among the tables: its file's place, and then its words. `read_surface` sets these.
uint first_brdf_number;
vec3 hit_tangent;

vec4 brdf_word(uint index) {
    uint at = first_brdf_number + 1u + 4u * index;
    return vec4(read_cdf(at), read_cdf(at + 1u), read_cdf(at + 2u), read_cdf(at + 3u));
}

uint brdf_program() { return uint(read_cdf(first_brdf_number)); }
vec3 mesh_tangent() { return hit_tangent; }
