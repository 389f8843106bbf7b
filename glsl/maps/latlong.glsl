// Blinn and Newell's map of longitude and latitude (WPI 6; Cg 7.6).

uniform sampler2D environmentMap;
uniform float lodBias; // glTexEnvf(GL_TEXTURE_LOD_BIAS)

// Longitude cannot be interpolated across its seam, so R is, and the angles are found per fragment.
vec3 mapCoord(vec3 R) {
    return R;
}

#ifdef FRAGMENT
vec3 mapColor(vec3 P, vec3 R) {
    const float PI = 3.14159265;
    vec2 st = vec2(atan(R.x, -R.z) / (2.0 * PI), atan(R.y, length(R.xz)) / PI) + 0.5;
    vec2 dx = dFdx(st), dy = dFdy(st);
#ifdef WRAP_GRADIENTS
    // Where s jumps from 1 to 0, a pixel seems to span the whole map and would get the smallest mip level.
    dx.s -= round(dx.s);
    dy.s -= round(dy.s);
    // Round a pole s races too, though the picture hardly changes.
    float cosLatitude = length(R.xz) / length(R);
    dx.s *= cosLatitude;
    dy.s *= cosLatitude;
#endif
    return textureGrad(environmentMap, st, dx * exp2(lodBias), dy * exp2(lodBias)).rgb;
}
#endif
