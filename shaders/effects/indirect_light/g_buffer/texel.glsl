// One pixel of the G-buffer: the geometry of the nearest opaque surface, packed into four words.

struct Geometry {
    float depth;        // along the camera's axis. It is 0 where there is no surface
    vec3 mesh_normal;
    vec3 normal;        // with the normal map
    vec3 mirror_normal; // this and `roughness` are the clear coat's, if the material has a coat
    float roughness;
};

uvec4 pack_geometry(Geometry geometry) {
    return uvec4(
        floatBitsToUint(geometry.depth),
        packSnorm4x8(vec4(geometry.mesh_normal, geometry.roughness)),
        packSnorm2x16(to_octahedral(geometry.normal)),
        packSnorm2x16(to_octahedral(geometry.mirror_normal)));
}

Geometry unpack_geometry(uvec4 words) {
    vec4 bytes = unpackSnorm4x8(words.y);
    vec3 normal = from_octahedral(unpackSnorm2x16(words.z));
    vec3 mirror_normal = from_octahedral(unpackSnorm2x16(words.w));
    return Geometry(uintBitsToFloat(words.x), bytes.xyz, normal, mirror_normal, bytes.w);
}
