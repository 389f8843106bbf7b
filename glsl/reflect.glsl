// Reflective environment mapping: Cg Examples 7-1 and 7-2.
// The <map> slot turns a direction into texture coordinates, and those into a colour.

#include "lib/surface.glsl"
#include <map>

uniform float reflectivity; // glTexEnvfv(GL_TEXTURE_ENV_COLOR)
uniform sampler2D controlMap;
uniform vec3 eyePositionO;

#ifdef PER_VERTEX
VARYING vec3 R;
#endif

#ifdef VERTEX
void main() {
    placeVertex();
#ifdef PER_VERTEX
#ifdef OBJECT_SPACE
    // Exercise 3. It agrees with the world-space vector only under an even scale.
    R = mat3(modelToWorld) * reflect(position.xyz - eyePositionO, normal);
#else
    vec3 I = positionW - eyePositionW;
    R = reflect(I, normalW);
#endif
#ifdef NORMALIZE
    R = normalize(R);
#endif
    R = mapCoord(R);
#endif
}
#endif

#ifdef FRAGMENT
void main() {
    Surface surface = findSurface();
#ifndef PER_VERTEX
    vec3 R = mapCoord(reflect(surface.P - eyePositionW, surface.N));
#endif
    vec3 reflectedColor = mapColor(surface.P, R);

    float share = reflectivity;
#ifdef CONTROL_MAP
    share *= detailTexture(controlMap, surface.uv).r;
#endif
    finish(surface, mix(decalColor(surface), reflectedColor, share));
}
#endif
