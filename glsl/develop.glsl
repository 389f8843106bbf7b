// From the shaded picture to the screen: exposure, the tone map and the sRGB curve.

#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform sampler2D picture;
uniform float exposure;
out vec4 color;

void main() {
    vec3 x = max(texelFetch(picture, ivec2(gl_FragCoord.xy), 0).rgb, 0.0);
#ifdef ALREADY_SRGB
    x = mix(x / 12.92, pow((x + 0.055) / 1.055, vec3(2.4)), greaterThan(x, vec3(0.04045)));
#endif
    x *= exposure;
#if defined(REINHARD)
    x = x / (1.0 + x);
#elif defined(FILMIC)
    x = x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
#endif
    // Ian Taylor's fit by square roots: the sRGB curve to within a quarter of a step, at a fraction of the cost of pow.
    vec3 root2 = sqrt(min(x, 1.0)), root4 = sqrt(root2), root8 = sqrt(root4);
    vec3 curve = 0.662002687 * root2 + 0.684122060 * root4 - 0.323583601 * root8 - 0.0225411470 * min(x, 1.0);
    color = vec4(mix(12.92 * x, curve, greaterThan(x, vec3(0.0031308))), 1.0);
}
#endif
