// How the buffers that are read most often are read. A GPU simply reads the storage buffers.
// Software drivers do that several times more slowly, so they read the same bytes as texels.

#ifndef SOFTWARE_DRIVER

BvhNode read_node(uint index) { return bvh_nodes[index]; }
Triangle read_triangle(uint index) { return triangles[index]; }
TracedInstance read_instance(uint index) { return instances[index]; }
TracedVertex read_vertex(uint index) { return vertices[index]; }
float read_cdf(uint index) { return cdfs[index]; }

#else

// False when a buffer has more texels than the device allows in one view.
layout(constant_id = 80) const bool FITS_TEXEL_VIEWS = false;

layout(set = 0, binding = 21) uniform utextureBuffer node_texels;
layout(set = 0, binding = 22) uniform utextureBuffer triangle_texels;
layout(set = 0, binding = 23) uniform utextureBuffer instance_texels;
layout(set = 0, binding = 24) uniform utextureBuffer vertex_texels;
layout(set = 0, binding = 25) uniform utextureBuffer cdf_texels;

BvhNode read_node(uint index) {
    if (!FITS_TEXEL_VIEWS) return bvh_nodes[index];
    uvec4 low = texelFetch(node_texels, int(2u * index));
    uvec4 high = texelFetch(node_texels, int(2u * index + 1u));
    return BvhNode(uintBitsToFloat(low.xyz), low.w, uintBitsToFloat(high.xyz));
}

Triangle read_triangle(uint index) {
    if (!FITS_TEXEL_VIEWS) return triangles[index];
    uvec4 a = texelFetch(triangle_texels, int(3u * index));
    uvec4 b = texelFetch(triangle_texels, int(3u * index + 1u));
    uvec4 c = texelFetch(triangle_texels, int(3u * index + 2u));
    return Triangle(uintBitsToFloat(a.xyz), a.w, uintBitsToFloat(b.xyz), b.w, uintBitsToFloat(c.xyz), c.w);
}

TracedInstance read_instance(uint index) {
    if (!FITS_TEXEL_VIEWS) return instances[index];
    vec4 x = uintBitsToFloat(texelFetch(instance_texels, int(4u * index)));
    vec4 y = uintBitsToFloat(texelFetch(instance_texels, int(4u * index + 1u)));
    vec4 z = uintBitsToFloat(texelFetch(instance_texels, int(4u * index + 2u)));
    uvec4 words = texelFetch(instance_texels, int(4u * index + 3u));
    return TracedInstance(mat3x4(x, y, z), words.x, words.y, words.z, words.w);
}

TracedVertex read_vertex(uint index) {
    if (!FITS_TEXEL_VIEWS) return vertices[index];
    uvec4 words = texelFetch(vertex_texels, int(2u * index));
    vec4 uv = uintBitsToFloat(texelFetch(vertex_texels, int(2u * index + 1u)));
    return TracedVertex(words.xy, words.z, words.w, uv);
}

float read_cdf(uint index) {
    return FITS_TEXEL_VIEWS ? uintBitsToFloat(texelFetch(cdf_texels, int(index)).x) : cdfs[index];
}

#endif
