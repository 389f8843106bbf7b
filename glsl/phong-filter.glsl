// One face of a cube map under a Phong lobe (Texturing 22 and 24): for each direction R, the mean of the source's texels,
// each weighted by its solid angle and by cos^N of its angle from R.

#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform samplerCube source;
uniform float sourceLevel; // The mip level that has `side` texels along an edge.
uniform float side;
uniform float exponent;
uniform float reach; // The sine of the angle at which the lobe has all but ended.
uniform mat4 faces[6]; // From (sc, tc, 1) to a direction.
uniform int face;
out vec4 color;

const float PI = 3.14159265;

// From an angle off a face's axis to the nearest texel edge.
vec2 edge(vec2 angle) {
    return floor((0.5 * tan(clamp(angle, -0.25 * PI, 0.25 * PI)) + 0.5) * side + 0.5);
}

void main() {
    vec3 R = normalize(mat3(faces[face]) * vec3(2.0 * st - 1.0, 1.0));
    vec4 sum = vec4(0.0);
    for (int other = 0; other < 6; other++) {
        // Only the rectangle of this face that the lobe covers is visited.
        mat3 axes = mat3(faces[other]);
        vec3 r = R * axes;
        vec2 sine = reach / max(vec2(length(r.xz), length(r.yz)), 1e-6);
        vec2 middle = atan(r.xy, r.zz + 1e-9), spread = asin(min(sine, 1.0)) + PI * step(1.0, sine);
        vec2 first = edge(middle - spread), count = edge(middle + spread) - first;

        for (float i = 0.5; i < count.x * count.y; i++) {
            vec2 texel = first + vec2(mod(i, count.x), floor(i / count.x) + 0.5);
            vec3 point = vec3(2.0 * texel / side - 1.0, 1.0);
            float nearness = inversesqrt(dot(point, point));
            float weight = pow(max(dot(point, r) * nearness, 1e-9), exponent) * nearness * nearness * nearness;
            sum += weight * vec4(textureLod(source, axes * point, sourceLevel).rgb, 1.0);
        }
    }
    color = sum / sum.a;
}
#endif
