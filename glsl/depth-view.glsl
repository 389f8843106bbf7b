// Shows a layer of a shadow buffer: near the light is bright.

#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform sampler2DArray depths;
uniform float layer;
out vec4 color;

void main() {
    float nearness = 1.0 - texture(depths, vec3(st, layer)).r;
    color = vec4(vec3(min(2.5 * pow(nearness, 1.5), 1.0)), 1.0);
}
#endif
