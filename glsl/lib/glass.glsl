// Refraction and the Fresnel term. I and N are unit vectors, and eta is n1/n2.

uniform float fresnelBias;
uniform float fresnelScale;
uniform float fresnelPower;

vec3 refraction(vec3 I, vec3 N, float eta) {
#ifdef CHEAP
    // AGP 17.2.1's shortcut, whose n is n2/n1.
    return I - (1.0 - 1.0 / eta) * N * dot(N, I);
#else
    // Past the critical angle `refract` gives zero, which is no direction. The light is reflected there.
    vec3 T = refract(I, N, eta);
    return T == vec3(0.0) ? reflect(I, N) : T;
#endif
}

// The share of the light that is reflected.
float fresnel(vec3 I, vec3 N, float eta) {
    float cosI = clamp(-dot(I, N), 1e-8, 1.0);
    float cosT = sqrt(max((1.0 - eta * eta) + eta * eta * cosI * cosI, 0.0));
    if (cosT == 0.0) return 1.0;
#ifdef FRESNEL_EXACT
    float across = (eta * cosI - cosT) / (eta * cosI + cosT);
    float along = (cosI - eta * cosT) / (cosI + eta * cosT);
    return 0.5 * (across * across + along * along);
#else
    // Cg Eq. 7-3, whose 1 + I·N is 1 − cos on the thinner side. Cg's COLOR output clamped for free.
    float grazing = max(1.0 - (eta > 1.0 ? cosT : cosI), 1e-9);
    return clamp(fresnelBias + fresnelScale * pow(grazing, fresnelPower), 0.0, 1.0);
#endif
}
