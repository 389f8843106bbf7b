// The cost of a search, as a heat map or for the application to read back (Texturing 79).

#ifdef FRAGMENT
uniform float heatFrom; // In pixels from the left.

// Each method counts the lookups that it takes to find its point.
int lookups = 0;

void probe(vec3 P, inout vec4 color) {
#if defined(MEASURING)
    color = vec4(P, -1 - lookups);
#elif defined(HEAT)
    float heat = 3.0 * min(float(lookups) / 32.0, 1.0);
    vec3 ramp = mix(vec3(0.004, 0.006, 0.05), vec3(0.17, 0.015, 0.28), clamp(heat, 0.0, 1.0));
    ramp = mix(ramp, vec3(0.85, 0.11, 0.05), clamp(heat - 1.0, 0.0, 1.0));
    ramp = mix(ramp, vec3(1.0, 0.95, 0.25), clamp(heat - 2.0, 0.0, 1.0));
    if (gl_FragCoord.x > heatFrom) color.rgb = ramp;
#endif
}
#endif
