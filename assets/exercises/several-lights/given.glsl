struct Light {
    vec3 position;
    vec3 color;
    vec3 k; // the constant, linear and quadratic coefficient of its attenuation
};
