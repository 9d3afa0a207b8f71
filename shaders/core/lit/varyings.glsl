// What the vertex stage hands to the fragment stage. The includer defines VARYING as `out` or `in`.

// With several samples a pixel's centre may miss the triangle. `centroid` interpolates at a point inside the triangle.
layout(location = 0) centroid VARYING vec4 from_eye; // P - eye, which stays precise far from the origin
layout(location = 1) centroid VARYING vec3 normal;
layout(location = 2) VARYING vec4 uv;
layout(location = 3) centroid VARYING vec4 vertex_color;
layout(location = 4) flat VARYING uvec3 instance_id; // its group, its index there, and its level of detail
// This is the position again, but interpolated at the pixel's centre as uv is. So the derivatives of the two agree.
layout(location = 5) VARYING vec3 center_position;
// The normal again, at the pixel's centre. A value at the centroid has derivatives that jump at the edges of triangles.
// The w component is the factor that converts the thickness of glass from the mesh's units to the world's.
layout(location = 12) VARYING vec4 center_normal;
layout(location = 13) VARYING vec4 tangent;
