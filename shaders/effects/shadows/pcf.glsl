// Shadows: is a point nearer to the light than whatever the light's map saw in that direction?

// Shadow acne: a sloping surface would shadow itself, wherever the filter reads a texel that is nearer to the light
// than P. A normal-offset bias prevents that by moving P off the surface. The distance has two parts. One is how far
// the surface can rise within the filter. The other is how much the levels of detail of the light and of the camera can
// differ. Both scale with the scene, so there is nothing to tune.
vec3 biased(Light light, vec3 P, vec3 N, vec3 L, float texel) {
    // How far the surface rises depends on its tilt against the map's axis, and not against the light's ray.
    float facing = dot(N, map_axis(light, P));
    float normal_offset = texel * (0.2 + 1.8 * sqrt(max(1.0 - facing * facing, 0.0)));
    // This is a product and not an `if`, because a branch on a uniform can make lavapipe 22 compile the shader again
    // for every draw.
    normal_offset += float(draw.material.has_lods) * (0.8 * texel + frame.lod_error * distance(P, frame.eye));
    // In a concave corner, rounding can leave P just behind the other wall, so it moves towards the light too.
    return P + N * normal_offset + L * (0.5 * texel);
}

// Percentage-closer filtering: the share of the texels around P that hold nothing nearer to the light.
float pcf(Light light, int map, vec3 P, vec3 N, vec3 L) {
    MapPoint point = project(light, map, biased(light, P, N, L, texel_width(light, map, P)));
    vec3 at = vec3(point.clip.xy * 0.5, point.clip.z) / max(point.clip.w, TINY) + vec3(0.5, 0.5, 0.0);

    // Each read compares 2 x 2 texels and blends the results, so four reads cover 3 x 3 texels.
    float h = 0.5 / float(textureSize(shadow_depths, 0).x);
    float above = compare(point.map, at, -h, -h) + compare(point.map, at, h, -h);
    float below = compare(point.map, at, -h, h) + compare(point.map, at, h, h);
    return 0.25 * (above + below);
}
