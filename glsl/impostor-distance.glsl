// From a captured face's depth buffer to the distances of a distance impostor (Texturing 81).
// It stores 1/distance, so that the sky can be 0.

#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform sampler2D depthBuffer;
uniform float near;
uniform float far;
out vec4 color;

void main() {
    float depth = texture(depthBuffer, st).r;
    float overZ = depth == 1.0 ? 0.0 : mix(1.0 / near, 1.0 / far, depth);
    color = vec4(overZ / length(vec3(2.0 * st - 1.0, 1.0)));
}
#endif
