// A soft shadow that was projected into a texture beforehand (WPI 13 and 33).

uniform sampler2D shadowTexture;
uniform mat4 shadowTextureMatrix; // glTexGenfv(GL_OBJECT_PLANE)

#ifdef FRAGMENT
float lightReaching(vec3 P, vec3 N) {
    return texture(shadowTexture, (shadowTextureMatrix * vec4(P, 1.0)).st).r;
}
#endif
