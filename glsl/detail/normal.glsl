// Normal mapping. Lighting is done in tangent space (Texturing 55), and N′ goes to the world for a lookup of the
// environment (Texturing 60).

#include "detail/frame.glsl"

// The slide normalizes L and H at the vertices. Left as they are, L and V stay right across a large polygon.
VARYING vec3 tangentL, tangentV;

#ifdef VERTEX
void detailVertex() {
    frameVertex();
    // The frame is orthonormal, so its transpose is its inverse.
    mat3 toTangent = transpose(tangentFrame());
    tangentL = toTangent * (lightPosition.xyz - positionW * lightPosition.w);
    tangentV = toTangent * (eyePositionW - positionW);
}
#else
Surface detailSurface() {
    vec3 N = sideSeen() * tangentNormal(texCoord);
    vec2 light = lightTerms(N, normalize(tangentL), normalize(tangentV));
    return Surface(positionW, tangentFrame() * N, texCoord, light);
}
#endif
