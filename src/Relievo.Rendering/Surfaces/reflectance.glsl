#include "sky.glsl"

// SHADING: 0 is glTF 2.0's metallic-roughness model (appendix B of its specification), 1 Phong, 2 Blinn-Phong.
const float PI = 3.14159265;

vec3 normalReflectance(MaterialSample m) {
    return mix(vec3(0.04), m.color, m.metalness);
}

// Radiance towards v for unit irradiance from l, the cosine included. The light's radius, in radians, widens the highlight.
vec3 reflectLight(MaterialSample m, vec3 v, vec3 l, float radius) {
    vec3 h = safeUnit(v + l);
    float nl = max(dot(m.normal, l), 0.0);
    float nh = max(dot(m.normal, h), 0.0);
    float alpha = m.roughness * m.roughness;
    float a2 = clamp(alpha * alpha + 0.25 * radius * radius, 1e-5, 1.0);
    vec3 diffuse = m.color * ((1.0 - m.metalness) / PI);
#if SHADING == 0
    float nv = max(abs(dot(m.normal, v)), 1e-4);
    float d = nh * nh * (a2 - 1.0) + 1.0;
    float distribution = a2 / (PI * d * d);
    float masking = 0.5 / (nl * sqrt(a2 + (1.0 - a2) * nv * nv) + nv * sqrt(a2 + (1.0 - a2) * nl * nl));
    float grazing = pow(clamp(1.0 - dot(v, h), 1e-6, 1.0), 5.0);
    vec3 fresnel = mix(normalReflectance(m), vec3(1.0), grazing);
    return nl * (diffuse * (0.96 * (1.0 - grazing)) + fresnel * (distribution * masking));
#else
    // The exponent whose lobe is as wide as GGX's (Walter et al. 2007); Phong's angle is twice Blinn's. Both keep their energy.
    float exponent = max(2.0 / a2 - 2.0, 1.0);
#if SHADING == 1
    exponent *= 0.25;
    float highlight = (exponent + 2.0) / (2.0 * PI) * pow(max(dot(reflect(-l, m.normal), v), 1e-9), exponent);
#else
    float highlight = (exponent + 8.0) / (8.0 * PI) * pow(max(nh, 1e-9), exponent);
#endif
    return nl * (diffuse + normalReflectance(m) * highlight);
#endif
}

vec3 reflectSky(MaterialSample m, vec3 v) {
    vec3 irradiance = skyIrradiance(m.normal) * m.occlusion;
#if SHADING == 0
    // The split sum, with Karis's fit of its second factor ("Physically Based Shading on Mobile", 2014).
    float nv = clamp(dot(m.normal, v), 1e-4, 1.0);
    float gloss = 1.0 - m.roughness;
    float edge = gloss * min(gloss * gloss, exp2(-9.28 * nv)) + 0.0425 - 0.0275 * m.roughness;
    float scale = 1.04 - 0.572 * m.roughness - 1.04 * edge;
    float bias = 1.04 * edge + 0.022 * m.roughness - 0.04;
    vec3 specular = normalReflectance(m) * scale + bias;
    vec3 mirrored = skyReflection(reflect(-v, m.normal), m.roughness) * m.occlusion;
    return irradiance * m.color * ((1.0 - m.metalness) * (1.0 - 0.04 * scale - bias)) + mirrored * max(specular, 0.0);
#else
    return irradiance * m.color;
#endif
}
