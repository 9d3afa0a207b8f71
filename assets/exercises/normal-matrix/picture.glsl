// The matrix of the stretched ball in scene.toml.
const float COS = cos(radians(30.0)), SIN = sin(radians(30.0));
const mat4 MODEL = mat4(
    2.0 * COS, 2.0 * SIN, 0.0, 0.0,
    -0.7 * SIN, 0.7 * COS, 0.0, 0.0,
    0.0, 0.0, 1.0, 0.0,
    0.5, 1.0, 0.0, 1.0);
const vec3 TO_LIGHT = normalize(vec3(0.2, 1.0, 0.6));

vec3 picture(Pixel pixel) {
    if (!pixel.is_object) return BACKGROUND;
    // The scene gives the normal in world space. This takes it back to the mesh's own.
    vec3 mesh_normal = normalize(transpose(mat3(MODEL)) * pixel.normal);
    vec3 N = transform_normal(MODEL, mesh_normal);
    // The hue shows the normal's direction, as in the `normals` view.
    return (0.5 * N + 0.5) * (0.35 + 0.75 * max(dot(N, TO_LIGHT), 0.0));
}
