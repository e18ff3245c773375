#include "common.glsl"

// Every read of the height and of the data that skips empty space. Cell (x, y) lies between texels (x, y) and (x + 1, y + 1).

// 0: the height is one 16-bit channel with mipmaps, linearly filtered, that repeats or clamps as RELIEF_CLAMP says.
// 1: both maps have 8 bits a channel, and a 16-bit value has its high byte in red and its low byte in green. The height's blue
// is its share of reliefRange, for distant views; nothing else depends on the samplers' filters, mipmaps and wrapping.
#ifndef RELIEF_PACKED
#define RELIEF_PACKED 0
#endif
// 1 where textureGather exists, which reads a cell's four corners at once. Not with RELIEF_PACKED.
#ifndef RELIEF_GATHER
#define RELIEF_GATHER 0
#endif
// What reliefSkipMap holds: 0 a pyramid of maxima, coded like the height; 1 baked cones, in 8-bit red, green and blue.
#ifndef RELIEF_CONES
#define RELIEF_CONES 0
#endif

uniform sampler2D reliefHeightMap;
uniform sampler2D reliefSkipMap;

#if RELIEF_GATHER
#define RELIEF_CELL_FETCHES 1
#else
#define RELIEF_CELL_FETCHES 4
#endif

float reliefDecode(vec4 texel) {
#if RELIEF_PACKED
    // Rounding first forgives devices that return 8-bit texels at half precision.
    return dot(floor(texel.rg * 255.0 + 0.5), vec2(256.0, 1.0)) / 65535.0;
#else
    return texel.r;
#endif
}

// Brings a texel's or a cell's column and row into the map.
vec2 reliefAddress(vec2 index) {
#if RELIEF_CLAMP
    return clamp(index, vec2(0.0, 0.0), reliefSize - 1.0);
#else
    return index - reliefSize * floor((index + 0.5) * (1.0 / reliefSize));
#endif
}

// The heights at a cell's corners (0, 0), (1, 0), (0, 1) and (1, 1).
vec4 reliefCorners(vec2 cell) {
#if RELIEF_GATHER
    return textureGather(reliefHeightMap, (cell + 1.0) * (1.0 / reliefSize)).wzxy;
#else
    ivec2 low = ivec2(reliefAddress(cell));
    ivec2 high = ivec2(reliefAddress(cell + 1.0));
    return vec4(
        reliefDecode(texelFetch(reliefHeightMap, low, 0)),
        reliefDecode(texelFetch(reliefHeightMap, ivec2(high.x, low.y), 0)),
        reliefDecode(texelFetch(reliefHeightMap, ivec2(low.x, high.y), 0)),
        reliefDecode(texelFetch(reliefHeightMap, high, 0)));
#endif
}

// A point of texture space in cells. Whole tiles are dropped first, which is exact and leaves more bits for the fraction.
vec2 reliefInCells(vec2 uv) {
#if RELIEF_CLAMP
    return uv * reliefSize - 0.5;
#else
    return fract(uv) * reliefSize - 0.5;
#endif
}

// The surface's height. Hardware filters weigh texels with only 8 bits, so this interpolates by itself.
float reliefSurface(vec2 uv) {
    vec2 position = reliefInCells(uv);
    vec4 h = reliefCorners(floor(position));
    vec2 f = fract(position);
    vec2 rows = h.xz + (h.yw - h.xz) * f.x;
    return rows.x + (rows.y - rows.x) * f.y;
}

// The surface's derivatives dh/du and dh/dv.
vec2 reliefSurfaceSlope(vec2 uv) {
    vec2 position = reliefInCells(uv);
    vec4 h = reliefCorners(floor(position));
    return (h.yz - h.x + ((h.w - h.z) - (h.y - h.x)) * fract(position).yx) * reliefSize;
}

// The filtered height at a mip level.
float reliefSample(vec2 uv, float mip) {
#if RELIEF_PACKED
    if (mip < 1.0) {
        return reliefSurface(uv);
    }
    return mix(reliefRange.x, reliefRange.y, textureLod(reliefHeightMap, uv, mip).b);
#else
    return textureLod(reliefHeightMap, uv, mip).r;
#endif
}

#if RELIEF_CONES
vec3 reliefCone(ivec2 pixel) {
    return texelFetch(reliefSkipMap, pixel, 0).rgb;
}
#else
// The span of the pyramid's largest blocks, which is also the number of rows in which its levels are stacked.
float reliefLargestSpan() {
    return float(textureSize(reliefSkipMap, 0).y);
}

// The highest point over a block, in the level that begins at firstRow.
float reliefBlockTop(vec2 block, float firstRow) {
    return reliefDecode(texelFetch(reliefSkipMap, ivec2(block + vec2(0.0, firstRow)), 0));
}
#endif
