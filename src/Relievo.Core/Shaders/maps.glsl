#include "common.glsl"

// ---- The surface: every read of the height, and of the bounds that skip the space above it. The searches know it only
// through ReliefSurface and the functions here. Cell (x, y) lies between texels (x, y) and (x + 1, y + 1).

// 1 where textureGather can choose its channel. It reads a cell's four corners at once.
#ifndef RELIEF_GATHER
#if __VERSION__ >= 400 || __VERSION__ == 310 || __VERSION__ == 320
#define RELIEF_GATHER 1
#else
#define RELIEF_GATHER 0
#endif
#endif
// What reliefSkipMap holds: 0 a pyramid of maxima, coded like the height; 1 baked beams.
#ifndef RELIEF_BEAMS
#define RELIEF_BEAMS 0
#endif
// 1 where the heights are updated by region, and their range with them. The height's blue is then a share of 0 to 1.
#ifndef RELIEF_UPDATED
#define RELIEF_UPDATED 0
#endif

uniform vec2 reliefSize;  // the height map's width and height in texels
uniform vec2 reliefRange; // its lowest and highest texel
#if RELIEF_TECHNIQUE == RELIEF_EXACT
// Optional: 1 if the heights have only 8 bits, which spares each cell the gather of its low bytes.
uniform float reliefEightBit;
#endif

// Red and green are the height's high and low bytes, and blue is its share of reliefRange. It is filtered, has mipmaps, and
// repeats or clamps as RELIEF_CLAMP says.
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

// Close up, where a texel covers more pixels than this, the searches tell parts of a texel apart.
#define RELIEF_FINEST 3.0

// A height map, as one pixel sees it.
struct ReliefSurface {
    vec2 size;
    vec2 range;
    float lowByte;   // what the low byte weighs, against the high one
    vec4 limits;     // with RELIEF_CLAMP, the rectangle (min uv, max uv) that rays keep to; narrow it for a tile of an atlas
    float footprint; // the detail worth finding, in texels: one texel, but at least a pixel and at most RELIEF_FINEST pixels
    float mip;       // the level whose texels are as wide as the pixel
    float grain;     // the pixel's width, as a height
#if RELIEF_STACKED != 0
    float depth;
    float level;
    float layer;
    float floating;  // how far above the surface its shadow rays start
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
    // Only 1 itself counts: an older host may leave anything in this part of a constant buffer. Written
    // as a plain comparison, it takes a Radeon two registers too many.
    surface.lowByte = abs(reliefEightBit - 1.0) < 1e-9 ? 0.0 : 1.0 / 256.0;
#else
    surface.lowByte = 1.0 / 256.0;
#endif
    surface.limits = vec4(0.0, 0.0, 1.0, 1.0);
    surface.footprint = 1.0;
    surface.mip = 0.0;
    surface.grain = 0.0;
#if RELIEF_STACKED != 0
    surface.range = vec2(0.0, 1.0);
    surface.depth = 1.0;
    surface.level = 1.0;
    surface.layer = 0.0;
    surface.floating = 0.0;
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

// Whether a pixel is too wide to tell single cells apart.
bool reliefIsCoarse(ReliefSurface surface) {
    return surface.mip >= 1.0;
}

// The height between two values of an 8-bit share of the range.
float reliefQuantum(ReliefSurface surface) {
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
vec2 reliefConfine(ReliefSurface surface, vec2 uv) {
#if RELIEF_CLAMP
    vec2 inset = min(0.5 / surface.size, 0.5 * (surface.limits.zw - surface.limits.xy));
    return min(max(uv, surface.limits.xy + inset), surface.limits.zw - inset);
#else
    return uv;
#endif
}

// Whether a hit there counts.
bool reliefKeeps(ReliefSurface surface, vec2 uv) {
#if RELIEF_DISCARD
    return uv.x >= surface.limits.x && uv.y >= surface.limits.y && uv.x <= surface.limits.z && uv.y <= surface.limits.w;
#else
    return true;
#endif
}

// Brings a texel's or a cell's column and row into the map.
vec2 reliefAddress(ReliefSurface surface, vec2 index) {
#if RELIEF_CLAMP
    return clamp(index, vec2(0.0, 0.0), surface.size - 1.0);
#else
    return index - surface.size * floor((index + 0.5) / surface.size);
#endif
}

// The two bytes' weighted sum, which is the height times reliefWhite. The exact search scales its ray by that once, and so
// spares every texel a multiplication.
float reliefByteSum(ReliefSurface surface, vec4 texel) {
    return texel.r + texel.g * surface.lowByte;
}

float reliefWhite(ReliefSurface surface) {
    return 1.0 + surface.lowByte;
}

int reliefCellFetches(ReliefSurface surface) {
    return RELIEF_GATHER == 0 ? 4 : (surface.lowByte > 0.0 ? 2 : 1);
}

// The byte sums at the corners (0, 0), (1, 0), (0, 1) and (1, 1) of the cell whose middle is at uv.
vec4 reliefCorners(ReliefSurface surface, vec2 uv) {
#if RELIEF_GATHER && RELIEF_BLEND != 0
    vec3 point = vec3(uv, surface.layer);
    return (textureGather(reliefHeightMaps, point, 0) + textureGather(reliefHeightMaps, point, 1) * surface.lowByte).wzxy;
#elif RELIEF_GATHER
    vec4 sums = textureGather(reliefHeightMap, uv, 0);
    if (surface.lowByte > 0.0) {
        sums += textureGather(reliefHeightMap, uv, 1) * surface.lowByte;
    }
    return sums.wzxy;
#else
    // At a texel's centre the filter returns that texel, and the sampler wraps for nothing.
    vec2 low = uv - 0.5 / surface.size;
    vec2 high = uv + 0.5 / surface.size;
    return vec4(
        reliefByteSum(surface, reliefHeightTexel(surface, low, 0.0)),
        reliefByteSum(surface, reliefHeightTexel(surface, vec2(high.x, low.y), 0.0)),
        reliefByteSum(surface, reliefHeightTexel(surface, vec2(low.x, high.y), 0.0)),
        reliefByteSum(surface, reliefHeightTexel(surface, high, 0.0)));
#endif
}

// The surface's derivatives dh/du and dh/dv, and its height. Filters weigh texels with only 8 bits, so this interpolates by itself.
vec3 reliefPatch(ReliefSurface surface, vec2 uv) {
    vec2 inside = reliefConfine(surface, reliefInTile(uv));
#if RELIEF_NEAREST
    vec4 texel = reliefHeightTexel(surface, (floor(inside * surface.size) + 0.5) / surface.size, 0.0);
    return vec3(0.0, 0.0, reliefByteSum(surface, texel) / reliefWhite(surface));
#else
    vec2 position = inside * surface.size - 0.5;
    vec2 cell = floor(position);
    vec2 f = position - cell;
    vec4 h = reliefCorners(surface, (cell + 1.0) / surface.size);
    vec2 edges = h.yz - h.x;
    vec2 slope = edges + ((h.w - h.z) - edges.x) * f.yx;
    float height = h.x + slope.x * f.x + edges.y * f.y;
#if RELIEF_CLAMP
    // Along an axis on which the limits hold the point back, the surface is level.
    slope = vec2(inside.x == uv.x ? slope.x : 0.0, inside.y == uv.y ? slope.y : 0.0);
#endif
    return vec3(slope * surface.size, height) / reliefWhite(surface);
#endif
}

// The height from one filtered fetch. The two bytes add up only where the filter keeps more bits than it reads, and not in
// mipmaps, whose bytes were rounded apart. The share is always right to a quantum, so it bounds them.
float reliefSample(ReliefSurface surface, vec2 uv, float mip) {
#if RELIEF_NEAREST
    if (mip < 1.0) {
        return reliefPatch(surface, uv).z;
    }
#endif
    vec4 texel = reliefHeightTexel(surface, reliefConfine(surface, uv), mip);
#if RELIEF_UPDATED
    float coarse = texel.b;
    float slack = 0.5 / 255.0;
#else
    float coarse = surface.range.x + (surface.range.y - surface.range.x) * texel.b;
    float slack = 0.5 * reliefQuantum(surface);
#endif
    return coarse + clamp(dot(texel.rg, vec2(256.0 / 257.0, 1.0 / 257.0)) - coarse, -slack, slack);
}

#if RELIEF_TECHNIQUE == RELIEF_EXACT
vec4 reliefSkipTexel(ReliefSurface surface, ivec2 pixel) {
#if RELIEF_BLEND == 0
    return texelFetch(reliefSkipMap, pixel, 0);
#else
    return texelFetch(reliefSkipMaps, ivec3(pixel, int(surface.layer)), 0);
#endif
}

#if !RELIEF_BEAMS
// The span of the pyramid's largest blocks, which is also the number of rows in which its levels are stacked.
float reliefLargestSpan(ReliefSurface surface) {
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
