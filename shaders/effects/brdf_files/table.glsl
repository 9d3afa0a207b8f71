// What a .brdf file reflects of the light from all around, by the angle of the eye. src/brdf/table.rs has integrated it.

// The material's words: the table's rows, and then the file's parameters. The includer defines this function.
vec4 brdf_word(uint index);

const uint TABLE_ROWS = 12, WORDS_IN_A_ROW = 4;
const float DEGREES_PER_ROW = 8.0;

struct FileLobes {
    vec3 scattered; // the share of the light that a matt surface would reflect in the same way
    vec3 mirrored;  // the rest
    // That rest is like three GGX lobes, with these alphas. The third points back to the source, and has this share.
    float narrow, wide, retro;
    float retro_share;
};

FileLobes file_lobes(Surface surface, vec3 V) {
    float angle = degrees(acos(clamp(dot(surface.normal, V), 0.0, 1.0)));
    float place = min(angle / DEGREES_PER_ROW, float(TABLE_ROWS - 1u));
    uint below = uint(place) * WORDS_IN_A_ROW, above = uint(ceil(place)) * WORDS_IN_A_ROW;
    mat4 row;
    for (uint i = 0u; i < WORDS_IN_A_ROW; i++) row[i] = mix(brdf_word(below + i), brdf_word(above + i), fract(place));
    // The first two colours are for a black surface_color. The others are how much each unit of it adds.
    vec3 scattered = max(row[0].rgb + row[2].rgb * surface.color, 0.0);
    vec3 mirrored = max(row[1].rgb + row[3].rgb * surface.color, 0.0);
    return FileLobes(scattered, mirrored, row[0].w, row[1].w, row[2].w, row[3].w);
}
