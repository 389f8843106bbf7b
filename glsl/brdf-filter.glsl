// A sphere map of a metal ball (Texturing 24). For each texel's normal, every texel of a small cube map is a distant
// light, and their light is summed under the BRDF.

#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform samplerCube source;
uniform float sourceLevel; // The mip level that has `side` texels along an edge.
uniform float side;
uniform mat4 faces[6]; // From (sc, tc, 1) to a direction.
uniform mat3 worldToMap;
out vec4 color;

// L and V are in the surface's frame, where the normal is +z.
#ifdef SEPARABLE
uniform sampler2D halfMap;
uniform sampler2D differenceMap;

// Kautz and McCool: one map is looked up by the half vector, and the other by L as the half vector sees it.
vec3 brdf(vec3 L, vec3 V) {
    vec3 H = normalize(L + V);
    vec3 across = normalize(vec3(-H.y, H.x + 1e-9, 0.0));
    vec2 D = vec2(dot(L, cross(across, H)), dot(L, across));
    return textureLod(halfMap, 0.5 + 0.5 * H.xy, 0.0).rgb * textureLod(differenceMap, 0.5 + 0.5 * D, 0.0).rgb;
}
#else
uniform float alpha;
uniform vec3 headOn;

// D·F·G/(4 cos θl cos θv), with GGX's distribution, Schlick's Fresnel term and Smith's masking.
vec3 brdf(vec3 L, vec3 V) {
    vec3 H = normalize(L + V);
    float a2 = alpha * alpha, spread = 1.0 + (a2 - 1.0) * H.z * H.z;
    vec2 cosine = vec2(max(L.z, 0.0), V.z), masking = cosine + sqrt(a2 + (1.0 - a2) * cosine * cosine);
    float grazing = 1.0 - dot(H, V), square = grazing * grazing;
    vec3 F = mix(headOn, vec3(1.0), square * square * grazing);
    return a2 / (3.14159265 * spread * spread) * F / (masking.x * masking.y);
}
#endif

void main() {
    vec2 onDisc = 2.0 * st - 1.0;
    vec3 N = normalize(vec3(onDisc, sqrt(max(1.0 - dot(onDisc, onDisc), 1e-3))));
    vec3 T = normalize(vec3(N.z, 0.0, -N.x));
    mat3 toSurface = transpose(mat3(T, cross(N, T), N));

    vec3 sum = vec3(0.0);
    for (int face = 0; face < 6; face++) {
        mat3 axes = mat3(faces[face]), toLight = toSurface * worldToMap * axes;
        for (float i = 0.0; i < side * side; i++) {
            vec3 point = vec3((2.0 * vec2(mod(i, side), floor(i / side)) + 1.0) / side - 1.0, 1.0);
            float nearness = inversesqrt(dot(point, point));
            float solidAngle = 4.0 / (side * side) * nearness * nearness * nearness;
            vec3 L = toLight * point * nearness, radiance = textureLod(source, axes * point, sourceLevel).rgb;
            if (L.z > 0.0) sum += radiance * brdf(L, toSurface[2]) * L.z * solidAngle;
        }
    }
    color = vec4(sum, 1.0);
}
#endif
