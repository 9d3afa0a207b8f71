#version 450
// One triangle that covers the whole viewport. It lies on the far plane.
// Variants: PASSES_CLIP

// Older validation layers warn of an output that the fragment shader does not read, so only a variant has this one.
#ifdef PASSES_CLIP
layout(location = 0) out vec2 clip;
#endif

void main() {
    gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0, 0.0, 1.0);
#ifdef PASSES_CLIP
    clip = gl_Position.xy;
#endif
}
