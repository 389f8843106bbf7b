// Parallax mapping (Texturing 45-48): one lookup, on the guess that the height is the same all round.

#define SHIFTS
#include "detail/frame.glsl"

#ifdef VERTEX
void detailVertex() {
    frameVertex();
}
#else
Surface detailSurface() {
    vec3 ray = viewRay(); // (Vxy / Vz, 1)
#ifdef OFFSET_LIMIT
    // Without the division by Vz, the offset is never more than the depth.
    ray.xy *= abs(dot(normalize(eyePositionW - positionW), tangentFrame()[2]));
#endif
    lookups = 1;
    // Tn = T0 + hn·Vxy / Vz. The slide centres hn on the polygon, and here all of it lies below.
    return surfaceAt(vec3(texCoord, 0.0) + depthAt(texCoord) * ray);
}
#endif
