// A cube map with a one-texel border round each face at every level (AGP 17.3.3).
// Core GL has no texture borders, so the border is part of the picture and the lookup keeps inside it.

#include "maps/by-level.glsl"

#ifdef FRAGMENT
// The major axis stays, and the other two shrink by (res − 2)/res.
vec3 atLevel(vec3 onCube, vec3 major, float res, float level) {
    return textureLod(environmentMap, onCube * mix(vec3((res - 2.0) / res), vec3(1.0), major), level).rgb;
}
#endif
