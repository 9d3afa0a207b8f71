// Return a cosine-weighted unit vector around +Z. Spread u evenly over a disc, and lift that point onto the hemisphere.
// u.x grows outwards from the disc's centre, and u.y makes one turn, from +X towards +Y.
// watch(x); shows the value of x when you click a pixel.
vec3 sample_hemisphere(vec2 u) {
    return vec3(0.0);
}
