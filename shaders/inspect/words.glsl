// The inspect shaders write numbers for the CPU instead of colours: see src/render/inspect/words.rs.

layout(location = 0) out uvec4 out_words[4];

// The first word says what covers the pixel: nothing, a marker, the environment, a rectangular light, the floor, or
// one of the instance groups.
const uint BACKGROUND = 0, MARKER = 1, SKY = 2, RECT_LIGHT = 3, FLOOR = 4, FIRST_GROUP = 5;
