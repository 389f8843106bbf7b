// Dual-depth relief (Texturing 73-74): one texture holds the front and the back of a closed object, and a point is
// inside only between the two.
// ALL_SIDES is ours: what is drawn is then not the quad but the inside of the box under it, and the back is shaded too.

#define OWN_FOOTPRINT
#include "detail/frame.glsl"

#ifdef VERTEX
void detailVertex() {
    frameVertex();
}
#else
uniform sampler2D depthsMap; // The front and the back.
uniform sampler2D backSlopeMap;
uniform vec3 boxCorner; // Where the texture's origin is, in the world.
uniform int steps, refinements;

// The width of a pixel on the object, in the texture.
vec2 footprint;

vec4 detailTexture(sampler2D map, vec2 uv) {
    return textureGrad(map, uv, vec2(footprint.x, 0.0), vec2(0.0, footprint.y));
}

bool isInside(vec3 point) {
    lookups++;
    vec2 depths = textureLod(depthsMap, point.xy, 0.0).rg;
    return depths.r <= point.z && point.z <= depths.g;
}

Surface detailSurface() {
    vec3 I = normalize(positionW - eyePositionW);
    vec3 eye = worldToTexture() * (eyePositionW - boxCorner), ray = worldToTexture() * I, box = vec3(tiling, 1.0);
    vec3 enters = min(-eye / ray, (box - eye) / ray), leaves = max(-eye / ray, (box - eye) / ray);
    float start = max(max(enters.x, enters.y), max(enters.z, 0.0)), end = min(min(leaves.x, leaves.y), leaves.z);
    footprint = length(dFdx(I)) * 0.5 * (start + end) / vec2(length(Pu), length(Pv));

    // `steps` would cross the box's longest side.
    float delta = max(max(length(Pu * tiling.x), length(Pv * tiling.y)), length(Pz)) / float(steps);
    float inside = start + 0.5 * delta;
    while (inside < end && !isInside(eye + inside * ray)) inside += delta;
    missed = inside >= end;

    float outside = max(inside - delta, start);
    int halvings = 0;
    if (refinements > 0 && !missed) do {
        float middle = 0.5 * (outside + inside);
        if (isInside(eye + middle * ray)) inside = middle; else outside = middle;
    } while (++halvings < refinements);

    float t = 0.5 * (outside + inside);
    vec3 point = eye + t * ray;
    vec3 N = worldNormal(point.xy);
#ifdef ALL_SIDES
    vec2 depths = textureLod(depthsMap, point.xy, 0.0).rg;
    vec3 back = -slopeNormal(detailTexture(backSlopeMap, point.xy).xy);
    if (2.0 * point.z >= depths.r + depths.g) N = back;
#endif
    return shaded(eyePositionW + t * I, N, point.xy);
}
#endif
