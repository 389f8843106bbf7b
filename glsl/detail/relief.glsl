// Relief mapping (Texturing 68-71): even steps to the first point under the surface, and then a binary search.

#define SHIFTS
#include "detail/frame.glsl"
#include "detail/self-shadow.glsl"

#ifdef VERTEX
void detailVertex() {
    frameVertex();
}
#else
uniform int steps, refinements;

bool isInside(vec3 point) {
    lookups++;
    return depthAt(point.xy) <= point.z;
}

Surface detailSurface() {
    vec3 A = vec3(texCoord, 0.0), AB = viewRay();
    // δ depends on the angle: a ray that goes straight in crosses few texels.
    float cosine = abs(dot(normalize(eyePositionW - positionW), tangentFrame()[2]));
    int count = int(ceil(float(steps) * mix(1.0, 0.25, cosine)));
    float delta = 1.0 / float(count);

    // B is always inside, so with one step only the binary search is left.
    int first = 1;
    while (first < count && !isInside(A + float(first) * delta * AB)) first++;

    float outside = float(first - 1) * delta, inside = float(first) * delta;
    int halvings = 0;
    if (refinements > 0) do {
        float middle = 0.5 * (outside + inside);
        if (isInside(A + middle * AB)) inside = middle; else outside = middle;
    } while (++halvings < refinements);
    return surfaceFound(A + 0.5 * (outside + inside) * AB);
}
#endif
