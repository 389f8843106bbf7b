// A cube map left at GL's default wrap mode, GL_REPEAT: past a face's edge, filtering finds that face's far side
// (AGP 17.3.3). Many drivers now clamp cube maps whatever the mode, so the four texels are fetched one by one.

#include "maps/by-level.glsl"

#ifdef FRAGMENT
vec3 atLevel(vec3 onCube, vec3 major, float res, float level) {
    vec3 texel = (0.5 * onCube + 0.5) * res - 0.5;
    vec3 color = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        // A step along either, both or neither of the two minor axes.
        vec3 along = float(corner & 1) * major.yzx + float(corner >> 1) * major.zxy;
        vec3 weight = mix(1.0 - abs(along - fract(texel)), vec3(1.0), major);
#ifdef CLAMPED
        // GL_CLAMP_TO_EDGE, for WebGL, which would go on into the next face.
        vec3 index = clamp(floor(texel) + along, 0.0, res - 1.0);
#else
        vec3 index = mod(floor(texel) + along, res);
#endif
        vec3 center = (index + 0.5) / res * 2.0 - 1.0;
        color += weight.x * weight.y * weight.z * textureLod(environmentMap, mix(center, onCube, major), level).rgb;
    }
    return color;
}
#endif
