// A map looked up by the normal. Filtered with the cosine beforehand, it gives diffuse lighting (Texturing 23).

#include "lib/surface.glsl"
#include <map>

#ifdef PER_VERTEX
VARYING vec3 N;
#endif

#ifdef VERTEX
void main() {
    placeVertex();
#ifdef PER_VERTEX
    N = mapCoord(normalW);
#endif
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
#ifndef PER_VERTEX
    vec3 N = mapCoord(surface.N);
#endif
    finish(surface, decalColor(surface) * mapColor(surface.P, N));
}
#endif
