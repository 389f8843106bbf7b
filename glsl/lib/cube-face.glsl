// What the hardware does for a cube map lookup (AGP Tables 17.2 and 17.3).

struct CubeFace {
    int index;  // Counted from +X.
    float ma;   // The size of the major axis.
    float sc;
    float tc;
};

CubeFace cubeFace(vec3 R) {
    vec3 size = abs(R);
    bool isX = size.x >= size.y && size.x >= size.z, isY = !isX && size.y >= size.z;
    if (isX && R.x >= 0.0) return CubeFace(0, size.x, -R.z, -R.y);
    if (isX) return CubeFace(1, size.x, R.z, -R.y);
    if (isY && R.y >= 0.0) return CubeFace(2, size.y, R.x, R.z);
    if (isY) return CubeFace(3, size.y, R.x, -R.z);
    if (R.z >= 0.0) return CubeFace(4, size.z, R.x, -R.y);
    return CubeFace(5, size.z, -R.x, -R.y);
}
