// All that a compute shader needs in order to trace a ray and to read what it hits. Each file uses only those above it.
// The shader first includes resources/math.glsl and declares the size of its workgroup. Its variant with
// RAY_QUERY gets that form of `trace`, and its variant with ATLAS gets that way of reading maps.

#extension GL_EXT_control_flow_attributes : require
#ifdef RAY_QUERY
#extension GL_EXT_ray_query : require
#endif

#include "resources/specialization.glsl"
#include "rays/sampling/random.glsl"

#include "rays/scene/flags.glsl"

// The same lights, materials and BRDFs as the lit pass has.
#include "core/light.glsl"
#include "core/surface.glsl"
#include "core/material.glsl"
#include "resources/normal_map.glsl"
#include "core/phong.glsl"
#include "core/microfacet.glsl"
#include "resources/brdf_tables.glsl"
#include "effects/layers/layers.glsl"
#include "effects/layers/specular.glsl"
#include "effects/layers/sheen.glsl"
#include "effects/layers/clearcoat.glsl"
#include "effects/layers/layered.glsl"
#include "effects/fog/medium.glsl"
#include "effects/cookies/cookie.glsl"

// The scene.
#include "rays/scene/scene.glsl"
#include "rays/scene/software_drivers.glsl"
#include "rays/maps/maps.glsl"
#include "rays/scene/mesh_point.glsl"
#ifdef BRDF_FILES
#include "effects/brdf_files/for_rays.glsl"
#endif

// Finding a hit.
#include "rays/scene/ray.glsl"
#include "rays/scene/alpha.glsl"
#ifdef RAY_QUERY
#include "rays/scene/ray_query.glsl"
#else
#include "rays/scene/intersect.glsl"
#include "rays/scene/bvh.glsl"
#endif
#include "rays/scene/read_surface.glsl"
