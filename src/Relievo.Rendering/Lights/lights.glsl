// The scene's lights and their shadow maps, from the defines and uniforms of Lighting.
struct LightSample {
    vec3 direction;  // unit, towards the light
    float range;     // metres to it
    vec3 irradiance; // on a surface that faces it
    float radius;    // from its centre to its edge, in radians
    bool castsShadows;
};

uniform vec2 sampleTurn; // which of a pixel's samples this is, 0 to 1; and 1 if it has several

// Jimenez's interleaved gradient noise (2014), moved on for each sample so that a pixel's samples are evenly spread.
float lightNoise() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))) + sampleTurn.x);
}

// A bearing across a soft light, in radii. A lone sample takes the middle, which leaves it free of noise.
float lightSpread() {
    return SOFT_SHADOWS != 0 ? (1.7 * lightNoise() - 0.85) * sampleTurn.y : 0.0;
}

#if LIGHT_COUNT > 0
uniform vec4 lightPlace[LIGHT_COUNT]; // position; kind: 0 directional, 1 point, 2 spot
uniform vec4 lightAim[LIGHT_COUNT];   // the way it shines; radius, in radians for a directional light and else in metres
uniform vec4 lightPower[LIGHT_COUNT]; // colour times intensity; 1 if it casts shadows
uniform vec4 lightCone[LIGHT_COUNT];  // scale and offset of the cosine; the shadow map's near distance

LightSample lightAt(int i, vec3 position) {
    bool sun = lightPlace[i].w == 0.0;
    vec3 offset = lightPlace[i].xyz - position;
    float size = lightAim[i].w;
    LightSample light;
    light.range = sun ? 1e9 : max(length(offset), 1e-6);
    light.direction = sun ? -lightAim[i].xyz : offset / light.range;
    light.radius = sun ? size : min(size / light.range, 1.0);
    float cone = clamp(lightCone[i].y - dot(lightAim[i].xyz, light.direction) * lightCone[i].x, 0.0, 1.0);
    light.irradiance = lightPower[i].rgb * (sun ? 1.0 : cone * cone / max(light.range * light.range, size * size));
    light.castsShadows = lightPower[i].w > 0.0;
    return light;
}
#endif

#if SHADOW_MAPS
#include "shadow_maps.glsl"
#else
float lightMapVisibility(int i, vec3 position, vec3 normal, float id, float reach) {
    return 1.0;
}
#endif
