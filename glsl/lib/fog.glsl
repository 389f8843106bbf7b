// Fog (WPI 35-39), and the fade with distance from a mirror or a pane (AGP 17.1.5 and 17.2.6).

#ifdef FRAGMENT
uniform vec3 fogColor; // glFogfv(GL_FOG_COLOR)
uniform float fogStart; // glFogf(GL_FOG_START)
uniform float fogEnd; // glFogf(GL_FOG_END)
uniform float fogDensity; // glFogf(GL_FOG_DENSITY)
uniform mat4 worldToEye;
uniform sampler2D fogTable;

uniform vec3 fadeColor; // glTexEnvfv(GL_TEXTURE_ENV_COLOR)
uniform vec4 fadePlane; // glTexGenfv(GL_S, GL_EYE_PLANE)
uniform sampler2D fadeTable;

// The table's first and last texel centres stand for x = 0 and x = 1.
float lookUp(sampler2D table, float x) {
    float size = float(textureSize(table, 0).x);
    return texture(table, vec2((x * (size - 1.0) + 0.5) / size, 0.5)).r;
}

// f, the surface's share of the colour.
float fogFactor(vec3 P) {
    vec3 eyeSpace = (worldToEye * vec4(P, 1.0)).xyz;
#ifdef FOG_RADIAL
    float z = length(eyeSpace);
#else
    float z = abs(eyeSpace.z);
#endif
#if defined(FOG_TABLE)
    return lookUp(fogTable, (z - fogStart) / (fogEnd - fogStart));
#elif defined(FOG_LINEAR)
    return clamp((fogEnd - z) / (fogEnd - fogStart), 0.0, 1.0);
#elif defined(FOG_EXP)
    return exp(-fogDensity * z);
#else
    return exp(-(fogDensity * z) * (fogDensity * z));
#endif
}

vec3 fogged(vec3 color, vec3 P) {
#if defined(FADE_LINEAR)
    color = mix(color, fadeColor, clamp(dot(fadePlane, vec4(P, 1.0)), 0.0, 1.0));
#elif defined(FADE_TABLE)
    color = mix(fadeColor, color, lookUp(fadeTable, dot(fadePlane, vec4(P, 1.0))));
#endif
#ifdef FOG
    color = mix(fogColor, color, fogFactor(P));
#endif
    return color;
}
#endif
