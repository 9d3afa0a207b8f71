// A spotlight that looks at the origin, with a field of view of 67 degrees. It sees from 3 to 15 units ahead.
const vec3 GIVEN_LIGHT = vec3(-3.6, 4.8, 0.0);
const vec3 GIVEN_RIGHT = vec3(0.0, 0.0, 1.0), GIVEN_DOWN = vec3(-0.8, -0.6, 0.0), GIVEN_FORWARD = vec3(0.6, -0.8, 0.0);
const mat4 GIVEN_LIGHT_MATRIX = mat4(
    0.0, -1.2, 0.75, 0.6,
    0.0, -0.9, -1.0, -0.8,
    1.5, 0.0, 0.0, 0.0,
    0.0, 0.0, 3.75, 6.0);

// Its shadow map, of 256 x 256 texels. Each texel is found by following its ray to a floor or to a ball on that floor.
float stored_depth(vec2 uv) {
    vec2 texel_center = (floor(clamp(uv, 0.0, 0.999) * 256.0) + 0.5) / 128.0 - 1.0;
    vec3 ray = GIVEN_FORWARD + (texel_center.x * GIVEN_RIGHT + texel_center.y * GIVEN_DOWN) / 1.5;
    float ahead = min(GIVEN_LIGHT.y / -ray.y, 15.0);

    vec3 to_ball = vec3(0.0, 1.0, 0.0) - GIVEN_LIGHT;
    float a = dot(ray, ray), b = dot(ray, to_ball);
    float discriminant = b * b - a * (dot(to_ball, to_ball) - 1.0);
    if (discriminant > 0.0) ahead = (b - sqrt(discriminant)) / a;
    return 1.25 - 3.75 / ahead;
}
