// No surface detail. Every other file of this folder, by way of frame.glsl, defines the same functions.

#ifdef VERTEX
void detailVertex() {}
#else
Surface detailSurface() {
    return smoothSurface();
}

// A texture at the point that was found.
vec4 detailTexture(sampler2D map, vec2 uv) {
    return texture(map, uv);
}

// Where to ask whether another object's shadow falls on it.
vec3 detailShadowPoint(Surface surface) {
    return positionW;
}

// The last word on the fragment.
void detailFinish(Surface surface, inout vec4 color) {}
#endif
