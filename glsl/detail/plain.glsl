// Plain texture mapping, to measure the other methods against (Texturing 67).

#include "detail/frame.glsl"

#ifdef VERTEX
void detailVertex() {
    frameVertex();
}
#else
Surface detailSurface() {
    return smoothSurface();
}
#endif
