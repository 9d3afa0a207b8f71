// The environment as a light. Rays read the cube map itself, where the lit pass reads blurred copies of it.

layout(set = 0, binding = 10) uniform textureCube environment;

// The six faces lie one below another, as rows of cells. One CDF chooses a row, and that row's own CDF chooses a cell.
// These tables come first in the buffer.
const uint CELLS_ACROSS = 256;
const uint CELL_ROWS = 6 * CELLS_ACROSS;

uint cdf_of_row(uint row) {
    return (CELL_ROWS + 1u) + row * (CELLS_ACROSS + 1u);
}

// Rotates a direction about the Y axis. `way` is 1 from the world to the cube map, and -1 back.
vec3 turned(vec3 direction, float way) {
    float c = scene.environment_cos, s = way * scene.environment_sin;
    direction.xz = mat2(c, s, -s, c) * direction.xz;
    return direction;
}

vec3 environment_radiance(vec3 L) {
    return textureLod(samplerCube(environment, linear_sampler), turned(L, 1.0), 0.0).rgb * scene.environment_intensity;
}

// `on_cube` is a point of that cell, on a cube that spans -1 to 1.
float pdf_in_cell(uint row, uint column, vec3 on_cube) {
    float chance = chance_in_cdf(0u, row) * chance_in_cdf(cdf_of_row(row), column);
    // A cell's solid angle falls with the cube of its distance.
    float side = 2.0 / float(CELLS_ACROSS), distance = length(on_cube);
    return chance * distance * distance * distance / (side * side);
}

// Brighter directions are chosen more often.
vec3 sample_environment(vec2 u, out float pdf) {
    uint row = sample_cdf(0u, CELL_ROWS, u.y);
    uint column = sample_cdf(cdf_of_row(row), CELLS_ACROSS, u.x);
    vec3 on_cube = cube_direction(row / CELLS_ACROSS, (vec2(column, row % CELLS_ACROSS) + u) / float(CELLS_ACROSS));
    pdf = pdf_in_cell(row, column, on_cube);
    return turned(normalize(on_cube), -1.0);
}

float environment_pdf(vec3 L) {
    CubePoint point = cube_point(turned(L, 1.0));
    uvec2 cell = min(uvec2(point.at * float(CELLS_ACROSS)), CELLS_ACROSS - 1u);
    return pdf_in_cell(point.face * CELLS_ACROSS + cell.y, cell.x, cube_direction(point.face, point.at));
}
