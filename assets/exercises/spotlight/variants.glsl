// The student's result at this angle from the axis, in a scene where nothing else can go wrong.
float answer_at_angle(float angle, float inner, float outer) {
    return answer(vec3(sin(angle), cos(angle), 0.0), vec3(0.0), vec3(0.0, 1.0, 0.0), inner, outer);
}

float spotlight(vec3 position, vec3 light_position, vec3 direction, float inner, float outer) {
    vec3 from_light = position - light_position;
    if (LIGHT_AS_DIRECTION) from_light = -light_position;
    if (LIGHT_AT_ORIGIN) from_light = position;
    vec3 axis = DIRECTION_AS_TARGET ? direction - light_position : direction;
    float cosine = dot(RAW_L ? from_light : normalize(from_light), RAW_DIRECTION ? axis : normalize(axis));
    if (REVERSED) cosine = -cosine;
    if (ABS) cosine = abs(cosine);
    float angle = acos(clamp(cosine, -1.0, 1.0));

    vec2 given = SWAPPED ? vec2(outer, inner) : vec2(inner, outer);
    if (HALVED) given *= 0.5;
    vec2 edges = cos(radians(given));
    if (NOT_CONVERTED) edges = cos(given);
    if (WRONG_WAY) edges = cos(degrees(given));
    if (NO_PI) edges = cos(given / 180.0);
    if (INNER_NOT_CONVERTED) edges.x = cos(given.x);
    if (OUTER_NOT_CONVERTED) edges.y = cos(given.y);
    if (CONVERTED_AFTER) edges = radians(cos(given));
    if (COSINE_WITH_DEGREES) edges = given;
    if (COSINE_WITH_RADIANS) edges = radians(given);

    float ramp = (cosine - edges.y) / (edges.x - edges.y);
    if (RAMP_IN_ANGLE) ramp = (degrees(angle) - given.y) / (given.x - given.y);
    if (RADIANS_WITH_DEGREES) ramp = (angle - given.y) / (given.x - given.y);
    if (ANGLE_WITH_COSINES) ramp = (angle - edges.y) / (edges.x - edges.y);
    if (WIDTH_IN_DEGREES) ramp = (cosine - edges.y) / (given.y - given.x);
    if (WIDTH_IN_RADIANS) ramp = (cosine - edges.y) / radians(given.y - given.x);
    float result = ABS_OF_RAMP ? abs(ramp) : ramp;
    if (!NO_LOWER_LIMIT && !NO_LIMITS) result = max(result, 0.0);
    if (!NO_UPPER_LIMIT && !NO_LIMITS) result = min(result, 1.0);
    if (SMOOTHSTEP) result = smoothstep(0.0, 1.0, result);
    if (SQUARED) result *= result;
    if (CUT_AT_OUTER) result = step(edges.y, cosine);
    if (CUT_AT_INNER) result = step(edges.x, cosine);
    if (INVERSE_SQUARE) result /= dot(from_light, from_light);

    if (ANY_LIMITS && (ramp < 0.0 || ramp > 1.0)) {
        // The answer follows the ramp past 0 or past 1, for a part of the way.
        float own = answer(position, light_position, direction, inner, outer);
        result = clamp(own, min(ramp, result), max(ramp, result));
    }
    // The answer is 0 outside the cone and depends on the angle alone, but within the cone it has a shape of its own.
    if (ANY_EDGE && ramp > 0.0) {
        float own = answer_at_angle(angle, inner, outer);
        float on_axis = answer_at_angle(0.0, inner, outer);
        if (abs(on_axis - 1.0) < TOLERANCE && own > -TOLERANCE && own < 1.0 + TOLERANCE) result = own;
    }

    // Each of these changes the inputs so that one kind of mistake cannot show. If that mends the answer, it has
    // that mistake.
    if (ANY_LENGTH || ANY_USE_OF_ORIGIN) {
        vec3 lamp = ANY_USE_OF_ORIGIN ? vec3(0.0) : light_position;
        vec3 offset = position - light_position;
        float mended = ANY_LENGTH ? answer(lamp + normalize(offset), lamp, normalize(direction), inner, outer)
                                  : answer(lamp + offset, lamp, direction, inner, outer);
        if (abs(mended - result) < TOLERANCE) return answer(position, light_position, direction, inner, outer);
    }
    return result;
}
