#include "constants.glsl"
#include "sky.glsl"

// The values of SHADING. PBR is glTF 2.0's metallic-roughness model, from appendix B of its specification.
#define SHADING_PBR 0
#define SHADING_PHONG 1
#define SHADING_BLINN_PHONG 2

// The reflectance at normal incidence of a dielectric with an index of 1.5.
const float DIELECTRIC_F0 = 0.04;

vec3 f0Of(MaterialSample m) {
    return mix(vec3(DIELECTRIC_F0), m.color, m.metalness);
}

// Radiance towards v for unit irradiance from l, the cosine included. The light's radius, in radians, widens the highlight.
vec3 reflectLight(MaterialSample m, vec3 v, vec3 l, float radius) {
    vec3 h = reliefSafeNormalize(v + l);
    float NoL = max(dot(m.normal, l), 0.0);
    float NoH = max(dot(m.normal, h), 0.0);
    float alpha = m.roughness * m.roughness;
    float a2 = clamp(alpha * alpha + 0.25 * radius * radius, 1e-5, 1.0);
    vec3 diffuse = m.color * ((1.0 - m.metalness) / PI);
#if SHADING == SHADING_PBR
    // The GGX distribution, height-correlated Smith masking, and Schlick's Fresnel term.
    float NoV = max(abs(dot(m.normal, v)), 1e-4);
    float d = NoH * NoH * (a2 - 1.0) + 1.0;
    float distribution = a2 / (PI * d * d);
    float smithVisibility = 0.5 / (NoL * sqrt(a2 + (1.0 - a2) * NoV * NoV) + NoV * sqrt(a2 + (1.0 - a2) * NoL * NoL));
    float schlick = pow(clamp(1.0 - dot(v, h), 1e-6, 1.0), 5.0);
    vec3 fresnel = mix(f0Of(m), vec3(1.0), schlick);
    return NoL * (diffuse * ((1.0 - DIELECTRIC_F0) * (1.0 - schlick)) + fresnel * (distribution * smithVisibility));
#else
    // The exponent whose lobe is as wide as GGX's (Walter et al. 2007); Phong's angle is twice Blinn's. Both keep their energy.
    float exponent = max(2.0 / a2 - 2.0, 1.0);
#if SHADING == SHADING_PHONG
    exponent *= 0.25;
    float highlight = (exponent + 2.0) / (2.0 * PI) * pow(max(dot(reflect(-l, m.normal), v), 1e-9), exponent);
#else
    float highlight = (exponent + 8.0) / (8.0 * PI) * pow(max(NoH, 1e-9), exponent);
#endif
    return NoL * (diffuse + f0Of(m) * highlight);
#endif
}

vec3 reflectSky(MaterialSample m, vec3 v) {
    vec3 irradiance = skyIrradiance(m.normal) * m.occlusion;
#if SHADING == SHADING_PBR
    // The split sum, with Karis's fit of its second factor ("Physically Based Shading on Mobile", 2014).
    float NoV = clamp(dot(m.normal, v), 1e-4, 1.0);
    float gloss = 1.0 - m.roughness;
    float edge = gloss * min(gloss * gloss, exp2(-9.28 * NoV)) + 0.0425 - 0.0275 * m.roughness;
    float scale = 1.04 - 0.572 * m.roughness - 1.04 * edge;
    float bias = 1.04 * edge + 0.022 * m.roughness - 0.04;
    vec3 specular = f0Of(m) * scale + bias;
    vec3 mirrored = skyReflection(reflect(-v, m.normal), m.roughness) * m.occlusion;
    return irradiance * m.color * ((1.0 - m.metalness) * (1.0 - DIELECTRIC_F0 * scale - bias)) + mirrored * max(specular, 0.0);
#else
    return irradiance * m.color;
#endif
}
