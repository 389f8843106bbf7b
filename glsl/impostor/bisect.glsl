// Ours, not the paper's: the refractor's far side is found by halving, and a ray that is reflected there goes on.

uniform float refractorRadius;

// How far outside the refractor a point is, measured from the centre. The map's alpha is the surface's distance.
float outside(vec3 x) {
    return length(x) - textureLod(refractorMap, x, 0.0).a;
}

// The ray starts on a root itself, so halve the interval first, and only then draw a line between the two ends.
vec3 farSide(vec3 x, vec3 T) {
    vec2 within = vec2(0.0, -1e-3 * refractorRadius), beyond = vec2(2.0, 1.0) * refractorRadius;
    int i = 0;
    do {
        float d = 0.5 * (within.x + beyond.x);
        vec2 guess = vec2(d, outside(x + d * T));
        if (guess.y < 0.0) within = guess; else beyond = guess;
    } while (++i < max(iterations, 4));
    return x + T * mix(within.x, beyond.x, within.y / (within.y - beyond.y));
}

void leave(inout vec3 x, inout vec3 T, float eta) {
    for (int bounce = 0; bounce < 3; bounce++) {
        x = farSide(x, T);
        vec3 inward = -normalize(textureLod(refractorMap, x, 0.0).xyz);
        T = normalize(refraction(T, inward, 1.0 / eta));
        if (dot(T, inward) < 0.0) break;
    }
}
