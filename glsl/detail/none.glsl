// No surface detail.

#ifdef VERTEX
void detailVertex() {}
#else
Surface detailSurface() {
    return smoothSurface();
}
#endif
