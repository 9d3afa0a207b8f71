// Calls a user's .brdf file. Its code is not here: src/glsl/link puts it into the compiled shader, and finds the four
// functions below by their names. src/shading/brdf_file.rs is this file's twin.

// The includer defines these. The first is the file's place among those that are linked.
uint brdf_program();
vec3 mesh_tangent();

const int FIRST_PARAMETER = 3, MOST_PARAMETERS = 64;
// Each turn takes the interpreter several steps, so a call that it lets finish never gets here.
const uint MOST_LOOP_TURNS = 5000;
const float LEAST_N_DOT_V = 0.001;

// L, V and surface_color.
vec3 file_inputs[FIRST_PARAMETER];
vec3 file_output;
uint loop_turns;

vec4 tealight_input(const int number) {
    if (number < FIRST_PARAMETER) return vec4(file_inputs[max(number, 0)], 0.0);
    return brdf_word(TABLE_ROWS * WORDS_IN_A_ROW + uint(min(number - FIRST_PARAMETER, MOST_PARAMETERS - 1)));
}

void tealight_output(const vec3 value) {
    file_output = value;
}

bool tealight_may_loop() {
    return loop_turns++ < MOST_LOOP_TURNS;
}

// The linker replaces this body. It only keeps the compiler from dropping the three functions above.
void tealight_run(const uint program) {
    if (tealight_may_loop()) tealight_output(tealight_input(0).xyz);
}

// Its columns are X, Y and N. On a mesh without tangents, X runs around the world's vertical axis.
mat3 tangent_frame(vec3 N) {
    vec3 X = mesh_tangent() - N * dot(N, mesh_tangent());
    if (dot(X, X) <= 1e-6) X = cross(vec3(0.0, 1.0, 0.0), N);
    if (dot(X, X) <= 1e-6) X = vec3(1.0, 0.0, 0.0) - N * N.x;
    X = normalize(X);
    return mat3(X, cross(N, X), N);
}

// Near an outline, a smooth normal can face away from the eye. A file never gets such a V.
vec3 above_horizon(vec3 V, vec3 N) {
    return normalize(V + N * max(LEAST_N_DOT_V - dot(N, V), 0.0));
}

// N itself has no angle around N, so many files would give NaN for a light straight above a floor.
vec3 off_the_normal(vec3 direction) {
    return direction.xy == vec2(0.0) ? vec3(1e-6, 0.0, 1.0) : vec3(direction.xy, min(direction.z, 1.0));
}

// pi x BRDF x N.L, as for the built-in models.
vec3 file_reflectance(Surface surface, vec3 V, vec3 L) {
    float NdotL = dot(surface.normal, L);
    if (NdotL <= 0.0) return vec3(0.0);
    mat3 axes = tangent_frame(surface.normal);
    file_inputs = vec3[](off_the_normal(L * axes), off_the_normal(above_horizon(V, surface.normal) * axes), surface.color);
    loop_turns = 0u;
    tealight_run(brdf_program());
    // One NaN would spread through bloom and the probes.
    return is_finite(vec4(file_output, 0.0)) ? PI * max(file_output, 0.0) * NdotL : vec3(0.0);
}
