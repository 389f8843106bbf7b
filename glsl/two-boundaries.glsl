// Refraction into an object and out again (AGP 17.2.5). The application has followed the rays through it, and hands
// over the directions in which they leave: as texture coordinates, or per fragment in a texture.

#include "lib/surface.glsl"
#include "lib/glass.glsl"
#include <map>

uniform float etaRatio;
uniform float transmittance;

#ifdef PER_VERTEX
VARYING float reflectionFactor;
VARYING vec3 R, TRed, TGreen, TBlue;
#else
uniform sampler2DArray exits;
uniform vec2 exitsCorner;
#endif

#ifdef VERTEX
layout(location = 5) in vec4 exitGreen;
layout(location = 6) in vec4 exitRed;
layout(location = 7) in vec4 exitBlue;

void main() {
    placeVertex();
#ifdef PER_VERTEX
    vec3 I = normalize(positionW - eyePositionW);
    reflectionFactor = fresnel(I, normalW, etaRatio);
    R = mapCoord(reflect(I, normalW));
    TRed = mapCoord(exitRed.xyz);
    TGreen = mapCoord(exitGreen.xyz);
    TBlue = mapCoord(exitBlue.xyz);
#endif
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
#ifndef PER_VERTEX
    vec3 I = normalize(surface.P - eyePositionW);
    float reflectionFactor = fresnel(I, surface.N, etaRatio);
    vec3 R = mapCoord(reflect(I, surface.N));
    // The rays met the smooth surface. Bumps add the bend that they would add at one boundary.
    vec3 bump = refraction(I, surface.N, etaRatio) - refraction(I, smoothSurface().N, etaRatio);
    ivec2 pixel = ivec2(gl_FragCoord.xy - exitsCorner);
    vec3 TGreen = mapCoord(texelFetch(exits, ivec3(pixel, 0), 0).xyz + bump);
    vec4 echo = texelFetch(exits, ivec3(pixel, 1), 0);
    vec3 TRed = mapCoord(texelFetch(exits, ivec3(pixel, 2), 0).xyz + bump);
    vec3 TBlue = mapCoord(texelFetch(exits, ivec3(pixel, 3), 0).xyz + bump);
#endif

    vec3 seen = mapColor(surface.P, TGreen);
#ifdef DISPERSION
    seen.r = mapColor(surface.P, TRed).r;
    seen.b = mapColor(surface.P, TBlue).b;
#endif
#ifdef FRESNEL
#ifndef PER_VERTEX
    // What the second boundary reflects back in, and lets out somewhere else.
    seen = mix(seen, mapColor(surface.P, mapCoord(echo.xyz)), echo.w);
#endif
    seen = mix(seen, mapColor(surface.P, R), reflectionFactor);
#endif
    finish(surface, mix(decalColor(surface), seen, transmittance));
}
#endif
