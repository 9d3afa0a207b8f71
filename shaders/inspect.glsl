// The inspect shaders write numbers for the CPU instead of colours: see src/render/inspect.rs.

layout(location = 0) out uvec4 out_words[4];

// The first word says what covers the pixel.
const uint BACKGROUND = 0, MARKER = 1, FIRST_PLACEMENT = 2;
