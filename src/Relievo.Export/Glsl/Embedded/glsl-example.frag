#version 330 core
{{options}}#include "{{root}}relief.glsl"

// What the material has.
#define COLOR_MAP {{color-map}}
#define NORMAL_MAP {{normal-map}}
#define OCCLUSION_MAP {{occlusion-map}}
#define CUTOUT {{cutout}}
#define DEPTH_WRITE {{depth-write}}
#define SILHOUETTES {{silhouettes}}
#define STACKED {{is-stacked}} // triplanar or blended
#define BLEND {{is-blend}}

// The distance of a sun, or of an orthographic camera.
const float FAR_AWAY = 1e9;

// In a blend, a layer without an occlusion map is black. Anything under about 4 / 255 is taken for that.
const float NO_OCCLUSION_MAP = 0.015;

uniform sampler2D colorMap; // sRGB
uniform sampler2D normalMap;
uniform sampler2D ormMap;
#if BLEND
uniform sampler2DArray colorMaps; // sRGB
uniform sampler2DArray normalMaps;
uniform sampler2DArray ormMaps;
#endif
uniform mat4 viewProjection;
uniform vec4 eye;     // (position, 1), or for an orthographic camera (the direction towards it, 0)
uniform vec3 toSun;   // unit
uniform vec3 sunlight;
uniform vec3 ambient;

in vec3 vPosition;
in vec3 vRay;
in vec4 vClip;
#if SILHOUETTES
in vec3 vPlace;
flat in int vFace;
#else
in vec3 vNormal;
in vec2 vUv;
#endif
#if STACKED
in vec3 vMapPosition;
in vec3 vMapNormal;
in vec3 vColor;
#endif

out vec4 outColor;

vec4 readMap(sampler2D map, ReliefPixel pixel) {
    return textureGrad(map, pixel.uv, pixel.uvDx, pixel.uvDy);
}

#if BLEND
vec4 readLayer(sampler2DArray maps, ReliefPixel pixel) {
    return textureGrad(maps, vec3(pixel.uv, pixel.layer), pixel.uvDx, pixel.uvDy);
}
#endif

void main() {
    float eyeDistance = eye.w > 0.0 ? length(vRay) : FAR_AWAY;
#if SILHOUETTES
    ReliefPixel pixel = reliefTraceShell(vFace, vPlace, vPosition, normalize(vRay), eyeDistance);
#elif STACKED
    ReliefPixel pixel = reliefTraceLayers(
        vPosition, gl_FrontFacing ? vNormal : -vNormal, vUv, normalize(vRay), eyeDistance, vMapPosition, vMapNormal, vColor);
#else
    ReliefPixel pixel = reliefTrace(vPosition, gl_FrontFacing ? vNormal : -vNormal, vUv, normalize(vRay), eyeDistance);
#endif

    vec4 color = vec4({{color}}, 1.0);
#if BLEND
    color.rgb *= readLayer(colorMaps, pixel).rgb;
#elif COLOR_MAP
    color *= readMap(colorMap, pixel);
#endif
    if (!pixel.found || (CUTOUT == 1 && color.a < {{cutoff}})) {
        discard;
    }
#if DEPTH_WRITE
    // The hit's clip position is the polygon's plus that of the step from there.
    vec4 clip = vClip + viewProjection * vec4(pixel.position - vPosition, 0.0);
    gl_FragDepth = 0.5 * clip.z / clip.w + 0.5;
#endif

#if RELIEF_TECHNIQUE != RELIEF_FLAT
#if BLEND
    vec3 normal = reliefMappedNormal(pixel, readLayer(normalMaps, pixel).xyz * 2.0 - 1.0);
#elif NORMAL_MAP
    vec3 normal = reliefMappedNormal(pixel, readMap(normalMap, pixel).xyz * 2.0 - 1.0);
#else
    vec3 normal = reliefNormal(pixel);
#endif
#if BLEND
    float occlusion = readLayer(ormMaps, pixel).r;
    occlusion = occlusion < NO_OCCLUSION_MAP ? reliefOcclusion(pixel) : occlusion;
#elif OCCLUSION_MAP
    float occlusion = readMap(ormMap, pixel).r;
#else
    float occlusion = reliefOcclusion(pixel);
#endif
    float sun = max(dot(normal, toSun), 0.0);
    if (sun > 0.0) {
        sun *= reliefVisibility(pixel, toSun, FAR_AWAY, {{light-radius}});
    }
    color.rgb *= ambient * occlusion + sunlight * sun;
#endif
    outColor = vec4(pow(color.rgb, vec3(1.0 / 2.2)), 1.0);
}
