// What the surfaces of water and of glass have in common.
#include "constants.glsl"

// Nobody sees the penumbra of a glint, and a soft one would take longer to compile than all the rest.
#undef SOFT_SHADOWS
#define SOFT_SHADOWS 0
#include "lights.glsl"

// Fresnel's equations for unpolarised light. eta is this side's index over the other's; total reflection gives 1.
float fresnel(float cosIncident, float eta) {
    float cosRefractedSquared = 1.0 - eta * eta * (1.0 - cosIncident * cosIncident);
    if (cosRefractedSquared <= 0.0) {
        return 1.0;
    }
    float cosRefracted = sqrt(cosRefractedSquared);
    float perpendicular = (eta * cosIncident - cosRefracted) / (eta * cosIncident + cosRefracted);
    float parallel = (cosIncident - eta * cosRefracted) / (cosIncident + eta * cosRefracted);
    return 0.5 * (perpendicular * perpendicular + parallel * parallel);
}

// A light's radiance along a direction, for each unit of its irradiance. It is a Gaussian spot, which `blur`, a variance in
// square radians, widens without changing its energy.
float glint(LightSample light, vec3 direction, float blur) {
    float variance = 0.5 * light.radius * light.radius + blur + 1e-6;
    vec3 offset = direction - light.direction;
    return exp(-min(dot(offset, offset) / variance, 60.0)) / (PI * variance);
}

// Water and glass are not in the shadow maps, so they pass an id that no object has.
float dielectricVisibility(int light, vec3 position, vec3 normal) {
    return shadowMapVisibility(light, position, normal, -1.0, 0.0);
}
