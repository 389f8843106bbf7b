// A cube map. The hardware picks the face and divides, so R need not be a unit vector (Cg 7.2.2).

uniform samplerCube environmentMap;
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

vec3 mapCoord(vec3 R) {
    return R;
}

#ifdef FRAGMENT
vec3 mapColor(vec3 P, vec3 coord) {
    return texture(environmentMap, coord, lodBias).rgb;
}
#endif
