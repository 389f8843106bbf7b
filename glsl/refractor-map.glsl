// The refractor seen from its own centre: its normal, and its distance in alpha (Texturing 90).

#include "lib/vertex.glsl"

#ifdef VERTEX
void main() {
    transformVertex();
}
#endif

#ifdef FRAGMENT
out vec4 color;

void main() {
    color = vec4(normalize(normalW), distance(positionW, eyePositionW));
}
#endif
