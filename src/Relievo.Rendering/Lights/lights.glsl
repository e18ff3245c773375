// The scene's lights and their shadow maps, from the defines and uniforms of Lighting.
#include "constants.glsl"

struct LightSample {
    vec3 direction;  // unit, towards the light
    float range;     // metres to it
    vec3 irradiance; // on a surface that faces it
    float radius;    // from its centre to its edge, in radians
    bool castsShadows;
};

uniform bool isSupersampled; // whether a pixel has several samples
uniform float samplePhase;   // which of them this is, from 0 to under 1

// Jimenez's interleaved gradient noise (2014), shifted for each sample so that a pixel's samples are evenly spread.
float sampleNoise() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))) + samplePhase);
}

// In radii. An even spread over this much either way has about the variance of a disc's width: 0.85^2 / 3 against 1 / 4.
const float MAX_LIGHT_OFFSET = 0.85;

// This sample's offset across a soft light, in radii. A lone sample takes the centre, which leaves it free of noise.
float lightOffset() {
    return SOFT_SHADOWS != 0 && isSupersampled ? 2.0 * MAX_LIGHT_OFFSET * sampleNoise() - MAX_LIGHT_OFFSET : 0.0;
}

#if LIGHT_COUNT > 0
// The values of LightKind. A spot light is 2.
const float DIRECTIONAL_LIGHT = 0.0;
const float POINT_LIGHT = 1.0;

uniform vec4 lightPositions[LIGHT_COUNT];  // w: the kind
uniform vec4 lightDirections[LIGHT_COUNT]; // the way it shines. w: the radius, in radians if it is directional and else in metres
uniform vec4 lightColors[LIGHT_COUNT];     // times the intensity. w: 1 if it casts shadows
uniform vec4 lightCones[LIGHT_COUNT];      // x and y: the scale and offset of a spot's cosine. z: ShadowMap.Near

LightSample lightAt(int i, vec3 position) {
    bool isDirectional = lightPositions[i].w == DIRECTIONAL_LIGHT;
    vec3 toLight = lightPositions[i].xyz - position;
    float radius = lightDirections[i].w;
    LightSample light;
    light.range = isDirectional ? 1e9 : max(length(toLight), 1e-6);
    light.direction = isDirectional ? -lightDirections[i].xyz : toLight / light.range;
    light.radius = isDirectional ? radius : min(radius / light.range, 1.0);
    float inCone = clamp(lightCones[i].y - dot(lightDirections[i].xyz, light.direction) * lightCones[i].x, 0.0, 1.0);
    float falloff = inCone * inCone / max(light.range * light.range, radius * radius);
    light.irradiance = lightColors[i].rgb * (isDirectional ? 1.0 : falloff);
    light.castsShadows = lightColors[i].w > 0.0;
    return light;
}
#endif

#if SHADOW_MAPS
#include "shadow_maps.glsl"
#else
float shadowMapVisibility(int i, vec3 position, vec3 normal, float id, float selfShadowLength) {
    return 1.0;
}
#endif
