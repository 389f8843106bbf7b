// The five modes of glTexGen, by the formulas of the OpenGL 2.1 specification, section 2.11.4.
// All but the first work in eye space, and the texture matrix is applied to what they return.

// Each row of `planes` is one coordinate's GL_OBJECT_PLANE.
vec4 objectLinear(mat4 planes, vec4 objectPosition) {
    return planes * objectPosition;
}

// Each row of `planes` is one coordinate's GL_EYE_PLANE.
vec4 eyeLinear(mat4 planes, vec4 eyePosition) {
    return planes * eyePosition;
}

vec4 normalMap(vec3 eyeNormal) {
    return vec4(eyeNormal, 1.0);
}

// r = u − 2n(n·u), where u is the unit vector from the eye to the vertex.
vec4 reflectionMap(vec4 eyePosition, vec3 eyeNormal) {
    return vec4(reflect(normalize(eyePosition.xyz), eyeNormal), 1.0);
}

// s = rx/m + ½ and t = ry/m + ½, where m = 2√(rx² + ry² + (rz + 1)²).
vec2 sphereCoord(vec3 r) {
    float m = 2.0 * length(r + vec3(0.0, 0.0, 1.0));
    return r.xy / max(m, 1e-9) + 0.5;
}

vec4 sphereMap(vec4 eyePosition, vec3 eyeNormal) {
    return vec4(sphereCoord(reflectionMap(eyePosition, eyeNormal).xyz), 0.0, 1.0);
}
