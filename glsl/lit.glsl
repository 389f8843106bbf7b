// A surface in its own colour, lit or not.

#include "lib/surface.glsl"

#ifdef VERTEX
void main() {
    placeVertex();
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
    finish(surface, decalColor(surface));
}
#endif
