float spotlight(vec3 position, vec3 light_position, vec3 direction, float inner, float outer) {
    vec3 from_light = normalize(position - light_position);
    float cosine = dot(from_light, normalize(direction));
    float cos_inner = cos(radians(inner));
    float cos_outer = cos(radians(outer));
    return clamp((cosine - cos_outer) / (cos_inner - cos_outer), 0.0, 1.0);
}
