// A sphere map (AGP 17.3.4). Per vertex, it is (s, t) that is interpolated, so a triangle whose corners fall on
// opposite sides of the rim is painted with the whole map (Texturing 15).

#include "lib/texgen.glsl"

uniform sampler2D environmentMap;
uniform mat3 worldToMap; // glTexGeni(GL_SPHERE_MAP)
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

vec3 mapCoord(vec3 R) {
    return vec3(sphereCoord(worldToMap * normalize(R)), 0.0);
}

#ifdef FRAGMENT
vec3 mapColor(vec3 P, vec3 coord) {
    return texture(environmentMap, coord.st, lodBias).rgb;
}
#endif
