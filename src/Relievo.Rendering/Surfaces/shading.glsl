#include "lights.glsl"
#include "reflectance.glsl"

// How much of a light reaches the hit. The relief is selfShadow as far as its top, and the shadow map answers for the rest.
float visibility(Surface s, int index, LightSample light) {
#if RELIEF_SHADOWS == 0
    return 1.0;
#else
    if (!light.castsShadows) {
        return 1.0;
    }

    float selfShadow = 1.0;
    float selfShadowLength = 0.0;
#if GEOMETRY == GEOMETRY_SHELL && RELIEF_SHADOWS == RELIEF_HARD_SHADOWS && !RELIEF_NEAREST
    ReliefPrism prism = reliefPrism(s.face);
    vec3 place = reliefPrismShadowStart(prism, s.place);
    ReliefShellHit blocker = reliefShellTrace(s.face, place, reliefPrismPosition(prism, place), light.direction, light.range);
    selfShadow = blocker.found ? 0.0 : 1.0;
    selfShadowLength = blocker.travel;
#elif RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    // The horizon is searched in only one direction, so a pixel's samples aim at different points across the light.
    vec3 sideways = reliefSafeNormalize(cross(s.frame.normal, light.direction));
    vec3 direction = normalize(light.direction + sideways * (light.radius * lightOffset()));
    float range = min(light.range, s.planarRange);
    selfShadow = reliefShadow(s.frame, s.uvh, direction, range, light.radius);
    selfShadowLength = min(reliefShadowRayLength(s.frame, s.uvh, light.direction), range);
#if RELIEF_STACKED != 0
    float otherSheets = reliefOtherSheetsShadow(s.differentials, s.attributes, s.sheet, s.uvh, direction, range, light.radius);
    selfShadow = min(selfShadow, otherSheets);
    selfShadowLength = min(reliefSheetsShadowRayLength(s.frame, s.attributes, s.sheet, s.uvh, light.direction), range);
#endif
#endif
    // Where nothing is searched, a face is lit if it is turned to the light.
    if (s.side || GEOMETRY >= GEOMETRY_DISPLACED || RELIEF_TECHNIQUE < RELIEF_STEEP) {
        selfShadow = dot(s.faceNormal, light.direction) > 0.0 ? 1.0 : 0.0;
        selfShadowLength = s.side ? 0.0 : selfShadowLength;
    }
    return selfShadow > 0.0 ? selfShadow * shadowMapVisibility(index, s.position, s.faceNormal, objectId, selfShadowLength) : 0.0;
#endif
}

// A line one pixel wide wherever a value is a whole number. The lines fade out where they would be only a few pixels apart.
float contour(float value, float changePerPixel) {
    float pixelsFromLine = abs(fract(value + 0.5) - 0.5) / max(changePerPixel, 1e-9);
    return (1.0 - smoothstep(0.5, 1.2, pixelsFromLine)) * (1.0 - smoothstep(0.15, 0.4, changePerPixel));
}

// Draws contour lines of u, v and height. Their widths come from the slope, and not from the hit's own derivatives, which jump
// at every occlusion edge.
vec3 withGrid(vec3 color, Surface s, vec3 normal) {
    const float LINES_PER_TILE = 16.0;
    const float LINES_PER_HEIGHT = 10.0;
    const vec3 U_COLOR = vec3(1.0, 0.1, 0.05);
    const vec3 V_COLOR = vec3(0.05, 0.6, 1.0);
    const vec3 HEIGHT_COLOR = vec3(1.0, 0.85, 0.1);

    float uLine = contour(LINES_PER_TILE * s.uvh.x, LINES_PER_TILE * length(s.uvDerivatives.xz));
    float vLine = contour(LINES_PER_TILE * s.uvh.y, LINES_PER_TILE * length(s.uvDerivatives.yw));
    if (RELIEF_TECHNIQUE >= RELIEF_STEEP || GEOMETRY != GEOMETRY_POLYGON) {
        // A level surface would be all line or none, so it gets none.
        float tiltSine = length(cross(normal, s.frame.normal));
        float linesPerPixel = LINES_PER_HEIGHT * tiltSine * s.frame.pixelSize / max(reliefDepthOf(s.frame.surface), 1e-9);
        float heightLine = contour(LINES_PER_HEIGHT * s.uvh.z, linesPerPixel) * smoothstep(0.1, 0.3, tiltSine);
        color = mix(color, HEIGHT_COLOR, 0.7 * heightLine);
    }
    return mix(mix(color, U_COLOR, uLine), V_COLOR, vLine);
}

vec3 shade(Surface s) {
    MaterialSample m = readMaterial(s);
#if UNLIT
    vec3 color = m.color;
#else
    vec3 color = m.emission + reflectSky(m, -s.direction);
#if LIGHT_COUNT > 0
    int i = 0;
    do {
        LightSample light = lightAt(i, s.position);
        if (dot(m.normal, light.direction) > 0.0 && light.irradiance != vec3(0.0)) {
            vec3 lit = reflectLight(m, -s.direction, light.direction, light.radius) * light.irradiance;
            // Light that adds a quarter of a step to an 8-bit picture is not worth its shadow.
            light.castsShadows = light.castsShadows && any(greaterThan(lit, 0.002 * color));
            color += lit * visibility(s, i, light);
        }
        i++;
    } while (i < LIGHT_COUNT);
#endif
#endif
#if GRID
    color = withGrid(color, s, m.normal);
#endif
    return min(color, MAX_RADIANCE);
}
