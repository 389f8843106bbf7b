// A mirror whose reflection was captured in a texture (AGP 17.1.2), mixed with its own surface in the same pass, as
// two texture units would do it (AGP 17.1.5).

#include "lib/surface.glsl"
#include "lib/texgen.glsl"

uniform mat4 worldToPicture; // glTexGenfv(GL_EYE_PLANE)
uniform sampler2D reflectionTexture;
uniform float reflectivity; // glTexEnvfv(GL_TEXTURE_ENV_COLOR)

VARYING vec4 strq;

#ifdef VERTEX
void main() {
    placeVertex();
    // The camera's own projection, so that each point of the mirror finds the texel drawn at its pixel.
    strq = eyeLinear(worldToPicture, vec4(positionW, 1.0));
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
    vec3 reflectedColor = textureProj(reflectionTexture, strq).rgb;
    finish(surface, mix(decalColor(surface), reflectedColor, reflectivity));
}
#endif
