// An object's outline alone, for the depth and stencil buffers.

#include "lib/vertex.glsl"

#ifdef VERTEX
void main() {
    transformVertex();
}
#endif

#ifdef FRAGMENT
out vec4 color;

void main() {
    color = vec4(0.0);
}
#endif
