// Refractive environment mapping: Cg Examples 7-3 and 7-4, and AGP 17.2.4.

#include "lib/surface.glsl"
#include "lib/glass.glsl"
#include <map>

uniform float etaRatio;
uniform float transmittance;

vec3 refractedCoord(vec3 P, vec3 N) {
    vec3 I = normalize(P - eyePositionW);
    return mapCoord(refraction(I, N, etaRatio));
}

#ifdef PER_VERTEX
VARYING vec3 T;
#endif

#ifdef VERTEX
void main() {
    placeVertex();
#ifdef PER_VERTEX
    T = refractedCoord(positionW, normalW);
#endif
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
#ifndef PER_VERTEX
    vec3 T = refractedCoord(surface.P, surface.N);
#endif
    vec3 refractedColor = mapColor(surface.P, T);
    finish(surface, mix(decalColor(surface), refractedColor, transmittance));
}
#endif
