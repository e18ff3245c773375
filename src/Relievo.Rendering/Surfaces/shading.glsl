#include "lights.glsl"
#include "reflectance.glsl"

// How much of a light reaches the hit. The relief is traced as far as its top, and the shadow map answers for the rest.
float visibility(Surface s, int index, LightSample light) {
#if RELIEF_SHADOWS == 0
    return 1.0;
#else
    if (!light.castsShadows) {
        return 1.0;
    }

    float traced = 1.0;
    float reach = 0.0;
#if GEOMETRY == GEOMETRY_SHELL && RELIEF_SHADOWS == 1 && !RELIEF_NEAREST
    ReliefPrism prism = reliefPrism(s.face);
    vec3 place = reliefPrismShadowStart(prism, s.place);
    ReliefShellHit blocker = reliefShellTrace(s.face, place, reliefPrismPosition(prism, place), light.direction, light.range);
    traced = blocker.found ? 0.0 : 1.0;
    reach = blocker.travel;
#elif RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    // The horizon is followed along one bearing, so the samples of a pixel take turns across the light's width.
    vec3 sideways = safeUnit(cross(s.frame.normal, light.direction));
    vec3 direction = normalize(light.direction + sideways * (light.radius * lightSpread()));
    float range = min(light.range, s.planarRange);
    traced = reliefShadow(s.frame, s.uvh, direction, range, light.radius);
    reach = min(reliefShadowRayLength(s.frame, s.uvh, light.direction), range);
#if RELIEF_STACKED != 0
    traced = min(traced, reliefOtherSheetsShadow(s.differentials, s.attributes, s.sheet, s.uvh, direction, range, light.radius));
    reach = min(reliefSheetsShadowRayLength(s.frame, s.attributes, s.sheet, s.uvh, light.direction), range);
#endif
#endif
    if (s.side || GEOMETRY >= GEOMETRY_DISPLACED || RELIEF_TECHNIQUE < RELIEF_STEEP) {
        traced = dot(s.faceNormal, light.direction) > 0.0 ? 1.0 : 0.0;
        reach = s.side ? 0.0 : reach;
    }
    return traced > 0.0 ? traced * lightMapVisibility(index, s.position, s.faceNormal, objectId, reach) : 0.0;
#endif
}

// One pixel wide wherever a value is a whole number.
float contour(float value, float perPixel) {
    return (1.0 - smoothstep(0.5, 1.2, abs(fract(value + 0.5) - 0.5) / max(perPixel, 1e-9))) * (1.0
        - smoothstep(0.15, 0.4, perPixel));
}

// Sixteen lines a tile along u and v, and ten from black to white. Their widths come from the slope, not from the hit's own
// derivatives, which jump at every occlusion edge.
vec3 withGrid(vec3 color, Surface s, vec3 normal) {
    vec2 perPixel = 16.0 * vec2(length(s.uvSteps.xz), length(s.uvSteps.yw));
    vec2 lines = vec2(contour(16.0 * s.uvh.x, perPixel.x), contour(16.0 * s.uvh.y, perPixel.y));
    float tilt = length(cross(normal, s.frame.normal));
    float level = contour(10.0 * s.uvh.z, 10.0 * tilt * s.frame.pixelSize / max(reliefDepthOf(s.frame.surface), 1e-9)) * smoothstep(0.1, 0.3, tilt);
    color = mix(
        color, vec3(1.0, 0.85, 0.1), RELIEF_TECHNIQUE >= RELIEF_STEEP || GEOMETRY != GEOMETRY_POLYGON ? 0.7 * level : 0.0);
    return mix(mix(color, vec3(1.0, 0.1, 0.05), lines.x), vec3(0.05, 0.6, 1.0), lines.y);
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
    } while (++i < LIGHT_COUNT);
#endif
#endif
#if GRID
    color = withGrid(color, s, m.normal);
#endif
    // Frames are half floats.
    return min(color, 30000.0);
}
