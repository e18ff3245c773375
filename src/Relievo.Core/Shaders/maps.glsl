#include "common.glsl"

// ---- The surface: every read of the height, and of the bounds that skip the space above it. The searches know it only through
// ReliefSurface and the functions here. Cell (x, y) is the bilinear patch between the texels (x, y) and (x + 1, y + 1).

// 1 where textureGather can choose its channel. It reads a cell's four corners at once.
#ifndef RELIEF_GATHER
#if __VERSION__ >= 400 || __VERSION__ == 310 || __VERSION__ == 320
#define RELIEF_GATHER 1
#else
#define RELIEF_GATHER 0
#endif
#endif
// What reliefSkipMap holds: 0 maximum mipmaps, coded like the height; 1 baked beams.
#ifndef RELIEF_BEAMS
#define RELIEF_BEAMS 0
#endif
// 1 where the heights are updated by region, and their range with them. The height map's blue then spans 0 to 1.
#ifndef RELIEF_UPDATED
#define RELIEF_UPDATED 0
#endif

uniform vec2 reliefSize;  // the height map's width and height in texels
uniform vec2 reliefRange; // its lowest and highest texel
#if RELIEF_TECHNIQUE == RELIEF_EXACT
// Optional: 1 if the heights have only 8 bits, which spares each cell the gather of its low bytes.
uniform float reliefEightBit;
#endif

// Red and green are the height's high and low bytes. Blue is the height again, as a fraction of reliefRange. The map is
// filtered, has mipmaps, and repeats or clamps as RELIEF_CLAMP says.
#if RELIEF_BLEND == 0
uniform sampler2D reliefHeightMap;
#if RELIEF_TECHNIQUE == RELIEF_EXACT
// Read by index, so its sampler does not matter.
uniform sampler2D reliefSkipMap;
#endif
#if RELIEF_TECHNIQUE == RELIEF_CONE
// Sampled like the height. cone.glsl says what it holds.
uniform sampler2D reliefConeMap;
#endif
#else
// A blend has arrays of the same, with a layer for each material.
uniform sampler2DArray reliefHeightMaps;
#if RELIEF_TECHNIQUE == RELIEF_EXACT
uniform sampler2DArray reliefSkipMaps;
#endif
#if RELIEF_TECHNIQUE == RELIEF_CONE
uniform sampler2DArray reliefConeMaps;
#endif
#endif

// A height map, as one pixel sees it.
struct ReliefSurface {
    vec2 size;           // in texels
    vec2 range;          // the heights of the lowest and the highest texel
    float lowByteWeight; // 1 / 256, or 0 if the low bytes need not be read
    vec4 limits;         // with RELIEF_CLAMP, the rectangle (min uv, max uv) that rays keep to; narrow it for a tile of an atlas
    float footprint;     // the smallest detail worth finding, in texels: 1, but more far off and less close up
    float mip;           // the level whose texels are as wide as the pixel
    float pixelHeight;   // the pixel's width over the relief's depth
#if RELIEF_STACKED != 0
    float depth;         // as reliefDepth and reliefLevel, for this layer
    float level;
    float layer;         // of the texture arrays
    float shadowOffset;  // the height above this surface at which shadow rays start
#endif
};

// The material's whole height map, at full detail.
ReliefSurface reliefWholeSurface() {
    ReliefSurface surface;
    surface.size = reliefSize;
#if RELIEF_STACKED == 0
    surface.range = reliefRange;
#endif
#if RELIEF_TECHNIQUE == RELIEF_EXACT && RELIEF_GATHER && RELIEF_BLEND == 0
    // Only 1 itself counts, since a host that does not set this uniform may leave anything in its part of a constant buffer.
    // Keep this form of the test: with == 1.0, AMD's compiler needs two more registers, which takes the search past 48.
    surface.lowByteWeight = abs(reliefEightBit - 1.0) < 1e-9 ? 0.0 : 1.0 / 256.0;
#else
    surface.lowByteWeight = 1.0 / 256.0;
#endif
    surface.limits = vec4(0.0, 0.0, 1.0, 1.0);
    surface.footprint = 1.0;
    surface.mip = 0.0;
    surface.pixelHeight = 0.0;
#if RELIEF_STACKED != 0
    surface.range = vec2(0.0, 1.0);
    surface.depth = 1.0;
    surface.level = 1.0;
    surface.layer = 0.0;
    surface.shadowOffset = 0.0;
#endif
    return surface;
}

vec4 reliefHeightTexel(ReliefSurface surface, vec2 uv, float mip) {
#if RELIEF_BLEND == 0
    return textureLod(reliefHeightMap, uv, mip);
#else
    return textureLod(reliefHeightMaps, vec3(uv, surface.layer), mip);
#endif
}

// Whether a pixel is too wide to resolve single cells.
bool reliefIsCoarse(ReliefSurface surface) {
    return surface.mip >= 1.0;
}

// The step between two heights that are stored as 8-bit fractions of the range.
float reliefQuantizationStep(ReliefSurface surface) {
    return (surface.range.y - surface.range.x) * (1.0 / 255.0);
}

// Drops whole tiles, which is exact and leaves more bits for the fraction.
vec2 reliefInTile(vec2 uv) {
#if RELIEF_CLAMP
    return uv;
#else
    return fract(uv);
#endif
}

// Keeps a point half a texel inside the limits, beyond which a neighbour's texels would blend in.
vec2 reliefClampUv(ReliefSurface surface, vec2 uv) {
#if RELIEF_CLAMP
    vec2 inset = min(0.5 / surface.size, 0.5 * (surface.limits.zw - surface.limits.xy));
    return min(max(uv, surface.limits.xy + inset), surface.limits.zw - inset);
#else
    return uv;
#endif
}

// Whether a hit at this uv counts, or is discarded.
bool reliefIsKept(ReliefSurface surface, vec2 uv) {
#if RELIEF_DISCARD
    return uv.x >= surface.limits.x && uv.y >= surface.limits.y && uv.x <= surface.limits.z && uv.y <= surface.limits.w;
#else
    return true;
#endif
}

// Brings a texel's or a cell's column and row into the map, as the sampler would.
vec2 reliefWrapIndex(ReliefSurface surface, vec2 index) {
#if RELIEF_CLAMP
    return clamp(index, vec2(0.0, 0.0), surface.size - 1.0);
#else
    return index - surface.size * floor((index + 0.5) / surface.size);
#endif
}

// A texel's "byte sum", which is its height times reliefByteSumScale. The exact search scales its ray by that once, and so spares
// every texel a multiplication.
float reliefByteSum(ReliefSurface surface, vec4 texel) {
    return texel.r + texel.g * surface.lowByteWeight;
}

// The byte sum of white.
float reliefByteSumScale(ReliefSurface surface) {
    return 1.0 + surface.lowByteWeight;
}

// The texture instructions that reliefCorners takes.
int reliefCellFetches(ReliefSurface surface) {
    int gathers = surface.lowByteWeight > 0.0 ? 2 : 1;
    return RELIEF_GATHER == 0 ? 4 : gathers;
}

// The byte sums at the corners (0, 0), (1, 0), (0, 1) and (1, 1) of the cell whose middle is at uv.
vec4 reliefCorners(ReliefSurface surface, vec2 uv) {
#if RELIEF_GATHER && RELIEF_BLEND != 0
    vec3 uvLayer = vec3(uv, surface.layer);
    vec4 sums = textureGather(reliefHeightMaps, uvLayer, 0) + textureGather(reliefHeightMaps, uvLayer, 1) * surface.lowByteWeight;
    return sums.wzxy;
#elif RELIEF_GATHER
    vec4 sums = textureGather(reliefHeightMap, uv, 0);
    if (surface.lowByteWeight > 0.0) {
        sums += textureGather(reliefHeightMap, uv, 1) * surface.lowByteWeight;
    }
    return sums.wzxy;
#else
    // At a texel's centre the filter returns that texel, and the sampler does the wrapping for free.
    vec2 low = uv - 0.5 / surface.size;
    vec2 high = uv + 0.5 / surface.size;
    return vec4(
        reliefByteSum(surface, reliefHeightTexel(surface, low, 0.0)),
        reliefByteSum(surface, reliefHeightTexel(surface, vec2(high.x, low.y), 0.0)),
        reliefByteSum(surface, reliefHeightTexel(surface, vec2(low.x, high.y), 0.0)),
        reliefByteSum(surface, reliefHeightTexel(surface, high, 0.0)));
#endif
}

// The bilinear surface at uv, as (dh/du, dh/dv, height). A sampler's weights have only 8 bits, so this interpolates by itself.
vec3 reliefPatch(ReliefSurface surface, vec2 uv) {
    vec2 clamped = reliefClampUv(surface, reliefInTile(uv));
#if RELIEF_NEAREST
    vec4 texel = reliefHeightTexel(surface, (floor(clamped * surface.size) + 0.5) / surface.size, 0.0);
    return vec3(0.0, 0.0, reliefByteSum(surface, texel) / reliefByteSumScale(surface));
#else
    vec2 position = clamped * surface.size - 0.5;
    vec2 cell = floor(position);
    vec2 f = position - cell;
    vec4 h = reliefCorners(surface, (cell + 1.0) / surface.size);
    vec2 edges = h.yz - h.x;
    float twist = (h.w - h.z) - edges.x;
    vec2 slope = edges + twist * f.yx;
    float height = h.x + slope.x * f.x + edges.y * f.y;
#if RELIEF_CLAMP
    // Beyond a limit, the surface is level along that axis.
    slope = vec2(clamped.x == uv.x ? slope.x : 0.0, clamped.y == uv.y ? slope.y : 0.0);
#endif
    return vec3(slope * surface.size, height) / reliefByteSumScale(surface);
#endif
}

// The height from one filtered fetch. Red and green give 16 bits, but are wrong where the filter rounds its result to 8, and in
// mipmaps, whose two bytes were rounded separately. Blue is always right to half a step, so their sum is kept that close to it.
float reliefSample(ReliefSurface surface, vec2 uv, float mip) {
#if RELIEF_NEAREST
    if (mip < 1.0) {
        return reliefPatch(surface, uv).z;
    }
#endif
    vec4 texel = reliefHeightTexel(surface, reliefClampUv(surface, uv), mip);
#if RELIEF_UPDATED
    float coarse = texel.b;
    float coarseError = 0.5 / 255.0;
#else
    float coarse = surface.range.x + (surface.range.y - surface.range.x) * texel.b;
    float coarseError = 0.5 * reliefQuantizationStep(surface);
#endif
    float fine = dot(texel.rg, vec2(256.0 / 257.0, 1.0 / 257.0));
    return coarse + clamp(fine - coarse, -coarseError, coarseError);
}

#if RELIEF_TECHNIQUE == RELIEF_EXACT
vec4 reliefSkipTexel(ReliefSurface surface, ivec2 index) {
#if RELIEF_BLEND == 0
    return texelFetch(reliefSkipMap, index, 0);
#else
    return texelFetch(reliefSkipMaps, ivec3(index, int(surface.layer)), 0);
#endif
}

#if !RELIEF_BEAMS
// The side of the pyramid's largest blocks in cells, which is also the skip map's number of rows.
float reliefMaxBlockSize(ReliefSurface surface) {
#if RELIEF_BLEND == 0
    return float(textureSize(reliefSkipMap, 0).y);
#else
    return float(textureSize(reliefSkipMaps, 0).y);
#endif
}
#endif
#endif

#if RELIEF_TECHNIQUE == RELIEF_CONE
vec4 reliefConeTexel(ReliefSurface surface, vec2 uv) {
#if RELIEF_BLEND == 0
    return textureLod(reliefConeMap, uv, surface.mip);
#else
    return textureLod(reliefConeMaps, vec3(uv, surface.layer), surface.mip);
#endif
}
#endif
