// What every picture.glsl can use. Exercises that users have written depend on these names, and on no others.

// All vectors are in world space. src/exercise/painter.rs has this struct's twin.
struct Pixel {
    bool is_object; // if it is false, the pixel shows the background, and the next three are 0
    vec3 position;
    vec3 normal;    // a unit vector
    vec3 color;     // the material's colour, times its texture
    vec3 eye;
    vec3 ray;       // the unit vector from the eye through this pixel
    vec2 place;     // from (0, 0) at the picture's top left to (1, 1) at its bottom right
    float time;     // in seconds, from 0 to the exercise's `duration`
};

const vec3 BACKGROUND = vec3(0.07, 0.08, 0.1);

// max(N.L, 0) at the pixel, for a light at this position.
float lambert_at(Pixel pixel, vec3 light_position) {
    return max(dot(pixel.normal, normalize(light_position - pixel.position)), 0.0);
}

// Whether the pixel would show a ball that is not in the scene, such as the marker of a light.
bool shows_ball(Pixel pixel, vec3 center, float radius) {
    float along = dot(center - pixel.eye, pixel.ray);
    if (along < 0.0 || distance(pixel.eye + along * pixel.ray, center) > radius) return false;
    return !pixel.is_object || along < distance(pixel.eye, pixel.position);
}
