// A cube map whose mip levels were filtered with ever wider Phong lobes (Texturing 22).

uniform samplerCube environmentMap;
uniform float glossLevel; // glTexParameterf(GL_TEXTURE_MIN_LOD and GL_TEXTURE_MAX_LOD)

vec3 mapCoord(vec3 R) {
    return R;
}

vec3 mapColor(vec3 P, vec3 coord) {
    return textureLod(environmentMap, coord, glossLevel).rgb;
}
