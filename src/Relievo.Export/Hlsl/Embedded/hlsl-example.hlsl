{{options}}#include "{{root}}relief.hlsl"

// What the material has.
#define COLOR_MAP {{color-map}}
#define NORMAL_MAP {{normal-map}}
#define OCCLUSION_MAP {{occlusion-map}}
#define CUTOUT {{cutout}}
#define DEPTH_WRITE {{depth-write}}
#define STACKED {{is-stacked}} // triplanar or blended
#define BLEND {{is-blend}}
#define OBJECT_SPACE {{in-object-space}}

// The distance of a sun, or of an orthographic camera.
static const float FAR_AWAY = 1e9;

// In a blend, a layer without an occlusion map is black. Anything under about 4 / 255 is taken for that.
static const float NO_OCCLUSION_MAP = 0.015;

// Vectors are rows, as in DirectXMath and System.Numerics.
cbuffer Example {
    row_major float4x4 model;
    row_major float4x4 modelForNormals; // the inverse transpose
    row_major float4x4 viewProjection;
    float4 eye;   // (position, 1), or for an orthographic camera (the direction towards it, 0)
    float4 toSun; // unit
    float4 sunlight;
    float4 ambient;
};

Texture2D colorMap; // sRGB
Texture2D normalMap;
Texture2D ormMap;
Texture2DArray colorMaps; // sRGB; these three are a blend's
Texture2DArray normalMaps;
Texture2DArray ormMaps;
SamplerState mapSampler;

struct Varyings {
    float4 clipPosition : SV_Position;
    float3 position : TEXCOORD0;
    float3 normal : TEXCOORD1;
    float2 uv : TEXCOORD2;
    float2 clipDepth : TEXCOORD3; // z and w
#if STACKED
    float3 mapPosition : TEXCOORD4;
    float3 mapNormal : TEXCOORD5;
    float3 vertexColor : COLOR;
#endif
};

struct Output {
    float4 color : SV_Target;
#if DEPTH_WRITE
    float depth : SV_Depth;
#endif
};

// v runs down the image.
Varyings vertexMain(float3 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD0
#if STACKED
    , float3 color : COLOR
#endif
) {
    Varyings output;
    // Positions are relative to the eye, or under an orthographic camera to the model's origin. Far out in the world, a float has
    // too few bits left to tell one pixel's position from the next.
    float3 origin = eye.w > 0.0 ? eye.xyz : model[3].xyz;
    precise float3 shift = model[3].xyz - origin;
    output.position = mul(position, (float3x3)model) + shift;
    output.normal = mul(float4(normal, 0.0), modelForNormals).xyz;
#if STACKED
    // Each layer's tiling is a uniform. The mapping's space is right-handed, with y up.
    output.uv = uv;
    output.mapPosition = OBJECT_SPACE ? position : mul(float4(position, 1.0), model).xyz;
    output.mapNormal = normalize(OBJECT_SPACE ? normal : output.normal);
    output.vertexColor = color;
#else
    output.uv = uv * float2({{uv-scale}}) + uv.yx * float2({{uv-shear}}) + float2({{uv-offset}});
#endif
    // A perspective eye has x = y = w = 0 in clip space. They are set so, since the product leaves rounding errors in them.
    float4 clipOrigin = mul(float4(origin, 1.0), viewProjection);
    clipOrigin.xyw = eye.w > 0.0 ? 0.0 : clipOrigin.xyw;
    output.clipPosition = clipOrigin + mul(float4(output.position, 0.0), viewProjection);
    output.clipDepth = output.clipPosition.zw;
    return output;
}

float4 readMap(Texture2D map, ReliefPixel pixel) {
    return map.SampleGrad(mapSampler, pixel.uv, pixel.uvDx, pixel.uvDy);
}

#if BLEND
float4 readLayer(Texture2DArray maps, ReliefPixel pixel) {
    return maps.SampleGrad(mapSampler, float3(pixel.uv, pixel.layer), pixel.uvDx, pixel.uvDy);
}
#endif

Output pixelMain(Varyings input, bool front : SV_IsFrontFace) {
    float3 ray = eye.w > 0.0 ? input.position : -eye.xyz;
    float eyeDistance = eye.w > 0.0 ? length(ray) : FAR_AWAY;
#if STACKED
    ReliefPixel pixel = reliefTraceLayers(input.position, front ? input.normal : -input.normal, input.uv, normalize(ray),
        eyeDistance, input.mapPosition, input.mapNormal, input.vertexColor);
#else
    ReliefPixel pixel = reliefTrace(input.position, front ? input.normal : -input.normal, input.uv, normalize(ray), eyeDistance);
#endif

    float4 color = float4({{color}}, 1.0);
#if BLEND
    color.rgb *= readLayer(colorMaps, pixel).rgb;
#elif COLOR_MAP
    color *= readMap(colorMap, pixel);
#endif
    if (!pixel.found || (CUTOUT == 1 && color.a < {{cutoff}})) {
        discard;
    }

    Output output;
#if DEPTH_WRITE
    // The hit's clip z and w are the polygon's plus those of the step from there.
    float2 hit = input.clipDepth + mul(float4(pixel.position - input.position, 0.0), viewProjection).zw;
    output.depth = hit.x / hit.y;
#endif

#if RELIEF_TECHNIQUE != RELIEF_FLAT
#if BLEND
    float3 normal = reliefMappedNormal(pixel, readLayer(normalMaps, pixel).xyz * 2.0 - 1.0);
#elif NORMAL_MAP
    float3 normal = reliefMappedNormal(pixel, readMap(normalMap, pixel).xyz * 2.0 - 1.0);
#else
    float3 normal = reliefNormal(pixel);
#endif
#if BLEND
    float occlusion = readLayer(ormMaps, pixel).r;
    [branch] if (occlusion < NO_OCCLUSION_MAP) {
        occlusion = reliefOcclusion(pixel);
    }
#elif OCCLUSION_MAP
    float occlusion = readMap(ormMap, pixel).r;
#else
    float occlusion = reliefOcclusion(pixel);
#endif
    float sun = max(dot(normal, toSun.xyz), 0.0);
    if (sun > 0.0) {
        sun *= reliefVisibility(pixel, toSun.xyz, FAR_AWAY, {{light-radius}});
    }
    color.rgb *= ambient.rgb * occlusion + sunlight.rgb * sun;
#endif
    output.color = float4(pow(max(color.rgb, 0.0), 1.0 / 2.2), 1.0);
    return output;
}
