// What the hardware does for a cube map lookup (AGP Tables 17.2 and 17.3).

struct CubeFace {
    int index;  // Counted from +X.
    float ma;   // The size of the major axis.
    float sc;
    float tc;
};

CubeFace cubeFace(vec3 R) {
    vec3 size = abs(R);
    if (size.x >= size.y && size.x >= size.z) {
        return R.x >= 0.0 ? CubeFace(0, size.x, -R.z, -R.y) : CubeFace(1, size.x, R.z, -R.y);
    }
    if (size.y >= size.z) {
        return R.y >= 0.0 ? CubeFace(2, size.y, R.x, R.z) : CubeFace(3, size.y, R.x, -R.z);
    }
    return R.z >= 0.0 ? CubeFace(4, size.z, R.x, -R.y) : CubeFace(5, size.z, -R.x, -R.y);
}
