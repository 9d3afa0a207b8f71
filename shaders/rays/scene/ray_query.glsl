// `trace`, with VK_KHR_ray_query. The driver has built the acceleration structures, and the device walks through them.
// docs/acceleration-structures.md explains both.

layout(set = 0, binding = 13) uniform accelerationStructureEXT top_level;

// A ray skips each instance whose mask shares no bit with its own.
const uint SURFACES_MASK = 0x1, CAMERA_ONLY_MASK = 0x2, PLAIN_GLASS_MASK = 0x4, NO_SHADOW_MASK = 0x8;

// The device counts a mesh's triangles from 0, but all the meshes share one buffer.
uint triangle_number(uint instance, int within_mesh) {
    return read_instance(instance).mesh + uint(within_mesh);
}

Hit trace(Ray ray) {
    uint flags = gl_RayFlagsNoneEXT;
    if (ray.kind == CAMERA_RAY) flags = gl_RayFlagsCullBackFacingTrianglesEXT;
    if (ray.kind == SHADOW_RAY) flags = gl_RayFlagsTerminateOnFirstHitEXT;
    uint mask = ray.kind == CAMERA_RAY ? SURFACES_MASK | CAMERA_ONLY_MASK : SURFACES_MASK;
    if (!IGNORES_PLAIN_GLASS) mask |= PLAIN_GLASS_MASK;
    if (!has_any(ray.lets_pass, CASTS_NO_SHADOW)) mask |= NO_SHADOW_MASK;

    Hit hit = no_hit(ray);
    rayQueryEXT query;
    rayQueryInitializeEXT(query, top_level, flags, mask, ray.origin, 0.0, ray.direction, ray.reach);
    // The device accepts opaque triangles by itself. It pauses at each of the others, a candidate, and asks.
    while (rayQueryProceedEXT(query)) {
        if ((SCENE_FLAGS & MAY_LET_RAYS_PASS) != 0u) {
            Hit candidate = no_hit(ray);
            candidate.instance = uint(rayQueryGetIntersectionInstanceIdEXT(query, false));
            candidate.triangle = triangle_number(candidate.instance, rayQueryGetIntersectionPrimitiveIndexEXT(query, false));
            candidate.barycentrics = rayQueryGetIntersectionBarycentricsEXT(query, false);
            candidate.distance = rayQueryGetIntersectionTEXT(query, false);
            if (!may_pass(ray, read_instance(candidate.instance).flags) || stops_ray(ray, candidate, hit)) {
                rayQueryConfirmIntersectionEXT(query);
            }
        }
    }

    // `true` asks for the hit that was accepted, where `false` above asked for the candidate.
    if (rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionTriangleEXT) {
        hit.instance = uint(rayQueryGetIntersectionInstanceIdEXT(query, true));
        hit.triangle = triangle_number(hit.instance, rayQueryGetIntersectionPrimitiveIndexEXT(query, true));
        hit.barycentrics = rayQueryGetIntersectionBarycentricsEXT(query, true);
        hit.distance = rayQueryGetIntersectionTEXT(query, true);
        hit.transmittance = vec3(0.0);
    }
    return hit;
}
