// No shadow that the shader need know of.

float lightReaching(vec3 P, vec3 N) {
    return 1.0;
}
