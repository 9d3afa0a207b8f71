vec3 transform_normal(mat4 model, vec3 normal) {
    mat3 M = mat3(model);
    mat3 matrix = transpose(inverse(M));
    if (MODEL_MATRIX) matrix = M;
    if (NO_TRANSPOSE) matrix = inverse(M);
    if (NO_INVERSE) matrix = transpose(M);
    if (NO_MATRIX) matrix = mat3(1.0);
    vec3 N = matrix * (NORMALISED_BEFORE ? normalize(normal) : normal);
    if (AS_A_POINT) N = (model * vec4(NORMALISED_BEFORE ? normalize(normal) : normal, 1.0)).xyz;
    if (!NOT_NORMALISED && !NORMALISED_BEFORE) N = normalize(N);
    if (FOUR_COMPONENTS) N = normalize(transpose(inverse(model)) * vec4(normal, 0.0)).xyz;
    if (REVERSED) N = -N;

    if (ANY_MATRIX) {
        // The answer is right for a matrix that changes nothing, so what it does with the matrix is at fault.
        bool passes_identity = distance(normalize(answer(mat4(1.0), normal)), normalize(normal)) < TOLERANCE;
        if (passes_identity) N = normalize(answer(model, normal));
    }
    if (ANY_LENGTH) N *= length(answer(model, normal));
    return N;
}
