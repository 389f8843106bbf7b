// Displacement by tessellation hardware (Texturing 32-33). The stages of patch.glsl come first. The technique's own
// vertex shader then runs as the evaluation stage, once for each vertex that the tessellator makes.

#ifdef VERTEX
#include "detail/patch.glsl"

layout(triangles, equal_spacing, ccw) in;
in Corner corners[];
uniform sampler2D heightMap;
vec3 alongU, alongV;
#endif

#include "detail/displacement.glsl"

#ifdef VERTEX
#define BLEND(part) (gl_TessCoord.x * corners[0].part + gl_TessCoord.y * corners[1].part + gl_TessCoord.z * corners[2].part)

void evaluateVertex() {
    normal = normalize(BLEND(normal));
    tangent = BLEND(tangent);
    uv = BLEND(uv);
    alongU = BLEND(alongU);
    alongV = BLEND(alongV);
    // p′ = p + d(p)·n
    float d = reliefDepth * (textureLod(heightMap, uv * tiling, 0.0).r - 1.0);
    position = vec4(BLEND(position) + d * normal, 1.0);
}
#endif
