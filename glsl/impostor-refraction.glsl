// Multiple localized refractions (Texturing 90-91). A cube map of the refractor's own distances and normals finds
// where the ray leaves, and from there the scene's distance impostor finds what it hits.

#include "lib/surface.glsl"
#include "lib/glass.glsl"
#include "maps/impostor.glsl"

uniform vec3 etaRatio;
uniform float transmittance;
uniform samplerCube refractorMap;
uniform float refractorRadius;

#ifdef VERTEX
void main() {
    placeVertex();
}
#endif

#ifdef FRAGMENT
// How far outside the refractor a point is, measured from the centre. The map's alpha is the surface's distance.
float outside(vec3 x) {
    return length(x) - textureLod(refractorMap, x, 0.0).a;
}

// Where a ray from x on the surface meets it again. It starts on a root itself, so halve the interval first, and
// only then draw a line between the two ends.
vec3 farSide(vec3 x, vec3 T) {
    vec2 within = vec2(0.0, -1e-3 * refractorRadius), beyond = vec2(2.0, 1.0) * refractorRadius;
    for (int i = 0; i < max(iterations, 4); i++) {
        float d = 0.5 * (within.x + beyond.x);
        vec2 guess = vec2(d, outside(x + d * T));
        if (guess.y < 0.0) within = guess; else beyond = guess;
    }
    return x + T * mix(within.x, beyond.x, within.y / (within.y - beyond.y));
}

vec3 through(vec3 P, vec3 I, vec3 N, float eta) {
    vec3 x = P - mapCenter, T = normalize(refraction(I, N, eta));
    // Total internal reflection sends the ray across again.
    for (int bounce = 0; bounce < 3; bounce++) {
        x = farSide(x, T);
        vec3 inward = -normalize(textureLod(refractorMap, x, 0.0).xyz);
        T = normalize(refraction(T, inward, 1.0 / eta));
        if (dot(T, inward) < 0.0) break;
    }
    return mapColor(x + mapCenter, T);
}

void main() {
    Surface surface = findSurface();
    vec3 I = normalize(surface.P - eyePositionW);
    vec3 seen = through(surface.P, I, surface.N, etaRatio.g);
#ifdef DISPERSION
    seen.r = through(surface.P, I, surface.N, etaRatio.r).r;
    seen.b = through(surface.P, I, surface.N, etaRatio.b).b;
#endif
#ifdef FRESNEL
    seen = mix(seen, mapColor(surface.P, reflect(I, surface.N)), fresnel(I, surface.N, etaRatio.g));
#endif
    finish(surface, mix(decalColor(surface), seen, transmittance));
}
#endif
