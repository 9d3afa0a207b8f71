// Which surfaces get traced reflections. Both the pass that traces them and the lit pass use these limits.

// Up to this roughness a surface is a perfect mirror. Above it, neighbouring pixels trace in different directions, and
// are blurred.
const float MIRROR_ROUGHNESS = 0.1;
// Between these two roughnesses the traced reflection fades out, and the probes and the environment take over.
const float FULLY_TRACED_ROUGHNESS = 0.3, UNTRACED_ROUGHNESS = 0.55;

float traced_share(float roughness) {
    return 1.0 - smoothstep(FULLY_TRACED_ROUGHNESS, UNTRACED_ROUGHNESS, roughness);
}
