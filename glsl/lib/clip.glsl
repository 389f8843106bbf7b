// User clip planes, in world space. CLIP_PLANES of them are enabled.

#if defined(CLIP_PLANES) && !defined(FRAGMENT)
uniform vec4 clipPlane[CLIP_PLANES]; // glClipPlane
out float gl_ClipDistance[CLIP_PLANES];

void clipVertex(vec3 P) {
    for (int i = 0; i < CLIP_PLANES; i++) gl_ClipDistance[i] = dot(clipPlane[i], vec4(P, 1.0));
}
#else
void clipVertex(vec3 P) {}
#endif
