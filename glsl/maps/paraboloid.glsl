// A dual paraboloid map (AGP 17.3; Texturing 18-19). For a unit R the front disc has it at xy/(1 + z): a division
// that a texture matrix can leave in q.

uniform sampler2D environmentMap;
uniform mat4 frontMatrix; // glMatrixMode(GL_TEXTURE)
uniform mat4 backMatrix; // glMatrixMode(GL_TEXTURE)
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

vec3 mapCoord(vec3 R) {
    return normalize(R);
}

#ifdef FRAGMENT
// Both discs are looked up, as by two texture units, so that the mip level has no jump where they meet.
vec3 mapColor(vec3 P, vec3 R) {
    vec3 front = textureProj(environmentMap, frontMatrix * vec4(R, 1.0), lodBias).rgb;
    vec3 back = textureProj(environmentMap, backMatrix * vec4(R, 1.0), lodBias).rgb;
    return R.z >= 0.0 ? front : back;
}
#endif
