// The Fresnel effect and chromatic dispersion: Cg Examples 7-5 and 7-6.

#include "lib/surface.glsl"
#include "lib/glass.glsl"
#include <map>

uniform vec3 etaRatio;
uniform float transmittance;

#ifdef PER_VERTEX
VARYING float reflectionFactor;
VARYING vec3 R, TRed, TGreen, TBlue;
#else
float reflectionFactor;
vec3 R, TRed, TGreen, TBlue;
#endif

// Example 7-5's work, done by whichever stage `per` names.
#if defined(VERTEX) == defined(PER_VERTEX)
void findRays(vec3 P, vec3 N) {
    vec3 I = normalize(P - eyePositionW);
    R = mapCoord(reflect(I, N));
    TRed = mapCoord(refraction(I, N, etaRatio.x));
    TGreen = mapCoord(refraction(I, N, etaRatio.y));
    TBlue = mapCoord(refraction(I, N, etaRatio.z));
    reflectionFactor = fresnel(I, N, etaRatio.y);
}
#else
void findRays(vec3 P, vec3 N) {}
#endif

#ifdef VERTEX
void main() {
    placeVertex();
    findRays(positionW, normalW);
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
    findRays(surface.P, surface.N);

    vec3 refractedColor = mapColor(surface.P, TGreen);
#ifdef DISPERSION
    refractedColor.r = mapColor(surface.P, TRed).r;
    refractedColor.b = mapColor(surface.P, TBlue).b;
#endif
#ifdef FRESNEL
    vec3 reflectedColor = mapColor(surface.P, R);
    refractedColor = mix(refractedColor, reflectedColor, reflectionFactor);
#endif
    finish(surface, mix(decalColor(surface), refractedColor, transmittance));
}
#endif
