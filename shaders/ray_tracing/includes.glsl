// All that a compute shader needs in order to trace a ray and to read what it hits. Each file uses only those above it.
// The shader first includes common/math.glsl and declares the size of its workgroup. It defines RAY_QUERY to get that
// form of `trace`.

#include "common/specialization.glsl"
#include "sampling/random.glsl"

// The scene.
#include "ray_tracing/scene.glsl"
#include "ray_tracing/software_drivers.glsl"
#include "ray_tracing/materials.glsl"
#include "ray_tracing/atlas.glsl"
#include "ray_tracing/mesh_point.glsl"

// The same lights and BRDFs as the forward pass has.
#include "lights/light.glsl"
#include "brdf/surface.glsl"
#include "brdf/phong.glsl"
#include "brdf/microfacet.glsl"
#include "brdf/tables.glsl"
#include "layers/layers.glsl"
#include "layers/specular.glsl"
#include "layers/sheen.glsl"
#include "layers/clearcoat.glsl"
#include "layers/layered.glsl"

// Finding a hit.
#include "ray_tracing/ray.glsl"
#include "ray_tracing/alpha.glsl"
#ifdef RAY_QUERY
#include "ray_tracing/ray_query.glsl"
#else
#include "ray_tracing/intersect.glsl"
#include "ray_tracing/bvh.glsl"
#endif
#include "ray_tracing/read_surface.glsl"
