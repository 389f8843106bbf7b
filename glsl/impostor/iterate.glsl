// The search of Szirmay-Kalos, Aszodi, Lazanyi and Premecz (Texturing 82-84). The ray is x + d·R, measured from the
// map's centre. A guess l has undershot if |l| is less than the distance stored in l's direction, and else overshot.

#ifdef FRAGMENT
float storedDistance(samplerCube nearness, vec3 l, float farthest) {
    return 1.0 / max(textureLod(nearness, l, 0.0).r, 1.0 / farthest);
}

// The point where the ray meets the surface that the map holds.
vec3 hit(samplerCube nearness, vec3 x, vec3 R) {
    float sky = 1000.0 * length(x);
    // The first guess takes the surface for a plane, square to the ray, through the point r that a plain lookup finds.
    float r = storedDistance(nearness, R, sky);
    float d = r - dot(x, R);
    // The latest guess of each kind, as (d, |l|/distance). Zero is none yet.
    vec2 under = vec2(0.0), over = vec2(0.0);

    int i = 0;
    if (iterations > 0) do {
        vec3 l = x + d * R;
        float ratio = length(l) / storedDistance(nearness, l, sky);
        if (ratio < 1.0) under = vec2(d, ratio); else over = vec2(d, ratio);

        if (under.y == 0.0 || over.y == 0.0) {
            // The plane through r and the surface's point in l's direction.
            d = max(d + r * (1.0 - ratio), 0.0);
        } else {
            // The plane through the two points on either side of the ray's hit.
            d = mix(under.x, over.x, (1.0 - under.y) / (over.y - under.y));
        }
    } while (++i < iterations);
    return x + d * R;
}
#endif
