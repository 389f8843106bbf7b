// A cube map with a one-texel border round each face at every level (AGP 17.3.3).
// Core GL has no texture borders, so the border is part of the picture and the lookup keeps inside it.

uniform samplerCube environmentMap; // glTexImage2D(border = 1)
uniform float lastLevel;
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

vec3 mapCoord(vec3 R) {
    return R;
}

#ifdef FRAGMENT
// The major axis stays, and the other two shrink by (res − 2)/res.
vec3 inset(vec3 onCube, float level) {
    float res = float(textureSize(environmentMap, 0).x >> int(level));
    vec3 major = step(max(max(abs(onCube.x), abs(onCube.y)), abs(onCube.z)), abs(onCube));
    major *= vec3(1.0, 1.0 - major.x, 1.0 - max(major.x, major.y));
    return textureLod(environmentMap, onCube * mix(vec3((res - 2.0) / res), vec3(1.0), major), level).rgb;
}

// Each level has its own inset, so the two nearest levels are looked up and blended here.
vec3 mapColor(vec3 P, vec3 R) {
    vec3 onCube = R / max(max(abs(R.x), abs(R.y)), abs(R.z));
    float texels = 0.5 * float(textureSize(environmentMap, 0).x) * max(length(dFdx(onCube)), length(dFdy(onCube)));
    float level = clamp(log2(texels) + lodBias, 0.0, lastLevel);
    return mix(inset(onCube, floor(level)), inset(onCube, ceil(level)), fract(level));
}
#endif
