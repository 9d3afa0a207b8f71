// What a shading model is given, and what it gives back. phong.glsl and microfacet.glsl are the models.

struct Surface {
    vec3 position;
    vec3 normal;
    vec3 mesh_normal; // before the normal map
    vec3 color;       // material colour x texture x vertex colour
    float alpha;
    vec3 ambient;     // these four are Phong's coefficients
    vec3 diffuse;
    vec3 specular;
    float shininess;
    vec3 emissive;
    vec3 specular_map;
    vec3 emissive_map;
    float occlusion;     // the share of ambient light that reaches it
    float metallic;      // these three are for metallic-roughness materials
    float roughness;
    float normal_spread; // how far the normal turns within the pixel
    float least_alpha;   // see `highlight_alpha`
};

// How much of one light goes on to the eye, with N.L included. It may depend on all of the surface.
struct Reflectance {
    vec3 diffuse;
    vec3 specular;
};

// A sum over lights, term by term.
struct Terms {
    vec3 ambient;
    vec3 diffuse;
    vec3 specular;
    float strength;    // attenuation x cone, for the attenuation view
    float light_count; // for the light-count view
};

const Terms NO_LIGHT = Terms(vec3(0.0), vec3(0.0), vec3(0.0), 0.0, 0.0);
