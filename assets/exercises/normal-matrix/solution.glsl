vec3 transform_normal(mat4 model, vec3 normal) {
    mat3 normal_matrix = transpose(inverse(mat3(model)));
    return normalize(normal_matrix * normal);
}
