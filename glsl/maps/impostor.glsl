// A distance impostor (Texturing 81-87): a cube map that knows how far off each texel is, so that the point which a
// ray really hits can be searched for.
//
// Write the ray from x as D(u) = (1 − u)·x + u·|x|·R, seen from the map's centre: u = 0 is the ray's start, and u = 1
// infinitely far along it. The ray's point is D/(1 − u), so it has passed the stored surface once
//     overshoot(u) = |D|/distance(D) − (1 − u)
// is positive. Where the surface is a plane, that is a straight line in u. So, like Szirmay-Kalos and others, take
// the surface for a plane between the last guess that fell short and the last that overshot.

uniform samplerCube environmentMap;
uniform samplerCube nearnessMap; // 1/distance, which is 0 for the sky.
uniform vec3 mapCenter;
uniform int iterations;
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

vec3 mapCoord(vec3 R) {
    return R;
}

#ifdef FRAGMENT
vec2 overshoot(vec3 x, vec3 R, float u) {
    vec3 D = mix(x, R, u);
    return vec2(u, length(D) * textureLod(nearnessMap, D, 0.0).r - (1.0 - u));
}

vec3 mapColor(vec3 P, vec3 R) {
    vec3 x = P - mapCenter;
    R = normalize(R) * length(x);
    // Each is (u, overshoot). The hit always lies between them, so the search cannot run away at a depth edge.
    vec2 under = overshoot(x, R, 0.0), over = overshoot(x, R, 1.0);
    under.y = min(under.y, -1e-3);

    // The ray may pass behind several surfaces. Most of the iterations walk out along it to find the first.
    int steps = iterations > 2 ? (5 * iterations + 4) / 8 : 0;
    for (int i = 1; i <= steps; i++) {
        vec2 guess = overshoot(x, R, pow(float(i) / float(steps + 1), 0.7));
        if (guess.y >= 0.0) {
            over = guess;
            break;
        }
        under = guess;
    }
    float u = 1.0;
    for (int i = steps; i < iterations; i++) {
        if (i > steps) {
            vec2 guess = overshoot(x, R, u);
            if (abs(guess.y) < 1e-4) break;
            if (guess.y < 0.0) under = guess; else over = guess;
        }
        u = mix(under.x, over.x, under.y / (under.y - over.y));
    }
    return texture(environmentMap, mix(x, R, u), lodBias).rgb;
}
#endif
