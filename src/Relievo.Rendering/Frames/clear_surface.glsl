// What the surfaces of water and of glass have in common.

// Nobody sees the penumbra of a glint, and a soft one would take longer to compile than all the rest.
#undef SOFT_SHADOWS
#define SOFT_SHADOWS 0
#include "lights.glsl"

// Fresnel's equations for unpolarised light. eta is this side's index over the other's; total reflection gives 1.
float fresnel(float cosine, float eta) {
    float squared = 1.0 - eta * eta * (1.0 - cosine * cosine);
    if (squared <= 0.0) {
        return 1.0;
    }
    float refracted = sqrt(squared);
    vec2 r = vec2(eta * cosine - refracted, cosine - eta * refracted) / vec2(eta * cosine + refracted, cosine + eta * refracted);
    return 0.5 * dot(r, r);
}

// A light's radiance along a direction, for each unit of its irradiance. It is a Gaussian spot, which `blur`, a variance in
// square radians, widens without changing its energy.
float glint(LightSample light, vec3 direction, float blur) {
    float width = 0.5 * light.radius * light.radius + blur + 1e-6;
    vec3 apart = direction - light.direction;
    return exp(-min(dot(apart, apart) / width, 60.0)) / (3.14159265 * width);
}

// Shadow maps know objects by number, and none has this one.
float clearVisibility(int light, vec3 position, vec3 normal) {
    return lightMapVisibility(light, position, normal, -1.0, 0.0);
}
