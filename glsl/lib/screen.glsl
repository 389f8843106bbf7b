// A rectangle that fills the viewport, for passes that work on a picture.

VARYING vec2 st;

#ifdef VERTEX
layout(location = 0) in vec4 position;

void main() {
    gl_Position = position;
    st = 0.5 * position.xy + 0.5;
}
#endif
