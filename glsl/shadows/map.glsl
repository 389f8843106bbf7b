// The shadow buffer test (WPI 31). Each point light has one layer of the buffer, or six if it stands among things.

#ifdef FRAGMENT
#include "lib/cube-face.glsl"

uniform sampler2DArrayShadow shadowBuffer; // glTexParameteri(GL_TEXTURE_COMPARE_MODE)
uniform mat4 worldToLight; // glTexGenfv(GL_EYE_PLANE)
uniform mat4 worldToLights[32]; // The same for each point of an extended light.
uniform int shadowLights;
uniform mat4 lightProjection; // glFrustum, glOrtho
uniform float shadowBias;
uniform float facetDepth; // How far inside the true shape these triangles may lie.
uniform float shadowOpacity;

// 1 where the depth D of this point is no greater than the depth d[i][j] that the buffer holds.
float test(vec3 coord, int layer) {
    vec4 at = vec4(coord.st, layer, min(coord.p, 1.0));
#ifdef SHADOW_WIDE
    vec4 step = vec4(0.5, -0.5, 0.0, 0.0) / float(textureSize(shadowBuffer, 0).x);
    return 0.25 * (texture(shadowBuffer, at + step.xxzz) + texture(shadowBuffer, at + step.xyzz)
                 + texture(shadowBuffer, at + step.yxzz) + texture(shadowBuffer, at + step.yyzz));
#else
    return texture(shadowBuffer, at);
#endif
}

// The test for one light, of a point in that light's axes.
float reaching(vec4 fromLight, int light) {
#ifdef SHADOW_CUBE
    CubeFace face = cubeFace(fromLight.xyz);
    vec4 clip = lightProjection * vec4(face.sc, face.tc, -face.ma, 1.0);
    return test(0.5 * clip.xyz / clip.w + 0.5, 6 * light + face.index);
#else
    vec4 clip = lightProjection * fromLight;
    // Nothing outside the frustum is in shadow. It is looked up all the same, since a branch has no derivatives.
    float passes = test(0.5 * clip.xyz / max(clip.w, 1e-9) + 0.5, light);
    return max(abs(clip.x), abs(clip.y)) < clip.w ? passes : 1.0;
#endif
}

float lightReaching(vec3 P, vec3 N) {
    // Ours, and zero without `lift`: a texel holds one depth for a whole patch, so lift the point clear of its own.
    float width = lightPosition.w == 0.0 ? 1.0 : distance(P, lightPosition.xyz);
    P += N * (shadowBias * width + facetDepth);

#ifdef MANY_LIGHTS
    float lit = 0.0;
    for (int i = 0; i < shadowLights; i++) lit += reaching(worldToLights[i] * vec4(P, 1.0), i) / float(shadowLights);
#else
    float lit = reaching(worldToLight * vec4(P, 1.0), 0);
#endif
    return mix(1.0, lit, shadowOpacity);
}
#endif
