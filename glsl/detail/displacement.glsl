// Subdivide and displace (Texturing 33). The vertices already lie on the surface, so what is left is its normal.

#include "detail/frame.glsl"
#include "detail/self-shadow.glsl"

#ifdef VERTEX
void detailVertex() {
    frameVertex();
}
#else
Surface detailSurface() {
    Surface surface = surfaceAt(vec3(texCoord, 0.0));
    surface.light *= selfShadow(texCoord, positionW);
    return surface;
}
#endif
