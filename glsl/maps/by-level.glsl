// For cube maps whose edges need handling at each mip level: the two nearest levels are looked up by `atLevel`, which
// the including file defines, and blended here.

uniform samplerCube environmentMap;
uniform float lastLevel;
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

vec3 mapCoord(vec3 R) {
    return R;
}

#ifdef FRAGMENT
// `onCube` is a point of the cube, `major` is 1 on its major axis, and a face of this level has `res` texels a side.
vec3 atLevel(vec3 onCube, vec3 major, float res, float level);

vec3 mapColor(vec3 P, vec3 R) {
    float ma = max(max(abs(R.x), abs(R.y)), abs(R.z));
    vec3 onCube = R / ma;
    vec3 major = abs(R.x) == ma ? vec3(1, 0, 0) : abs(R.y) == ma ? vec3(0, 1, 0) : vec3(0, 0, 1);

    float res = float(textureSize(environmentMap, 0).x);
    float level = log2(0.5 * res * max(length(dFdx(onCube)), length(dFdy(onCube))));
    level = clamp(level + lodBias, 0.0, lastLevel);
    vec3 color = vec3(0.0);
    float at = floor(level);
    do {
        color += (1.0 - abs(at - level)) * atLevel(onCube, major, floor(res / exp2(at)), at);
    } while (++at < level + 1.0);
    return color;
}
#endif
