// Sphere tracing (Texturing 75-76): a 3D map gives the distance to the nearest surface, which is a safe step.

#define SHIFTS
#include "detail/frame.glsl"
#include "detail/self-shadow.glsl"

#ifdef VERTEX
void detailVertex() {
    frameVertex();
}
#else
uniform sampler3D distanceMap;
uniform vec3 volumeSize; // The lengths of its three sides, in the units of its distances.
uniform int steps;

#ifndef POLISH
Surface detailSurface() {
    vec3 point = vec3(texCoord, 0.0), ray = normalize(viewRay() * volumeSize) / volumeSize;
    float voxel = 1.0 / float(textureSize(distanceMap, 0).z), radius = 1.0;
    // Steps never reach the surface, so the search ends when they are a small part of a voxel.
    do {
        radius = textureLod(distanceMap, vec3(point.xy, clamp(point.z, 0.5 * voxel, 1.0 - 0.5 * voxel)), 0.0).r;
        point += radius * ray;
    } while (++lookups < steps && radius > 0.25 * voxel && point.z < 1.0);
    return surfaceFound(point);
}
#else
// Ours: steps with a margin of safety, and then a look at the height map itself.
float gapAt(vec3 point) {
    lookups++;
    return depthAt(point.xy) - point.z;
}

Surface detailSurface() {
    vec3 point = vec3(texCoord, 0.0), ray = normalize(viewRay() * volumeSize) / volumeSize;
    float layers = float(textureSize(distanceMap, 0).z), voxel = 1.0 / layers;

    float stride = 0.0, gap = 1.0;
    for (int i = 0; i < steps; i++) {
        float radius = textureLod(distanceMap, vec3(point.xy, min(point.z, 1.0 - 0.5 * voxel)), 0.0).r;
        lookups++;
        // Within a voxel of the surface the map can say no more. There the ray creeps on, watching the height.
        if (radius == 0.0 && (gap = gapAt(point)) <= 0.0) break;
        stride = radius + voxel;
        point += stride * ray;
    }
    // The surface lies within the last step, where the gap passes through zero.
    float before = max(gapAt(point - stride * ray), 1e-6);
    if (gap <= 0.0) point -= stride * gap / (gap - before) * ray;
    return surfaceFound(point);
}
#endif
#endif
