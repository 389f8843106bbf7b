// An object flattened onto a plane by the shadow matrix, and drawn as that plane looks by ambient light (WPI 16-24).

#include "lib/clip.glsl"

uniform mat4 viewProj; // glFrustum, gluLookAt
uniform mat4 shadowMatrix; // glMultMatrixf
uniform mat4 modelToWorld;
uniform mat4 worldToDecal; // glTexGenfv(GL_EYE_PLANE)
uniform vec4 shadowColor; // glColor4fv

VARYING vec4 strq;

#ifdef VERTEX
layout(location = 0) in vec4 position;

void main() {
    vec4 positionW = modelToWorld * position;
    // Clip first: what is under the plane would be flattened onto it too.
    clipVertex(positionW.xyz);
    vec4 flattened = shadowMatrix * positionW;
    gl_Position = viewProj * flattened;
    strq = worldToDecal * flattened;
}
#endif

#ifdef FRAGMENT
uniform sampler2D decalMap;
out vec4 color;

void main() {
    color = shadowColor;
#ifdef DECAL
    color.rgb *= textureProj(decalMap, strq).rgb;
#endif
}
#endif
