// What every object's vertices go through. The names are those of Cg Table 7-1.

#include "lib/clip.glsl"

uniform mat4 modelViewProj; // glFrustum, gluLookAt, glMultMatrixf
uniform mat4 modelToWorld;
uniform mat3 modelToWorldInvTrans; // For normals, which an uneven scale would tilt (Cg 7.2.2).
uniform vec3 eyePositionW;
uniform vec2 tiling; // glMatrixMode(GL_TEXTURE), glScalef

VARYING vec3 positionW;
VARYING vec3 normalW;
VARYING vec2 texCoord;

#ifdef VERTEX
#ifdef TESSELLATION
// detail/tessellation.glsl works them out.
vec4 position, tangent;
vec3 normal;
vec2 uv;
#else
layout(location = 0) in vec4 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 4) in vec2 uv;
#endif

// Passes over the same object must agree on its depth to the last bit.
invariant gl_Position;

void transformVertex() {
    gl_Position = modelViewProj * position;
    positionW = (modelToWorld * position).xyz;
    normalW = normalize(modelToWorldInvTrans * normal);
    texCoord = uv * tiling;
    clipVertex(positionW);
}
#endif
