// Relievo's relief library. A point of texture space is (u, v, height), or uvh: u runs right and v down the height map, and
// height runs from 0 (black) to 1 (white). A wave is a group of pixels that a GPU runs in step, each waiting for the slowest.

// Options. Each picks a variant at compile time, so what is unused costs nothing.
#define RELIEF_FLAT 0
#define RELIEF_NORMAL 1
#define RELIEF_PARALLAX 2
#define RELIEF_OFFSET_LIMITED 3
#define RELIEF_STEEP 4
#define RELIEF_OCCLUSION 5
#define RELIEF_RELIEF 6
#define RELIEF_EXACT 7
#define RELIEF_CONE 8
// The order matters: techniques from RELIEF_PARALLAX on move the hit, and those from RELIEF_STEEP on search along the ray.
#ifndef RELIEF_TECHNIQUE
#define RELIEF_TECHNIQUE RELIEF_EXACT
#endif
// 0 repeats the maps, 1 continues their borders.
#ifndef RELIEF_CLAMP
#define RELIEF_CLAMP 0
#endif
// With RELIEF_CLAMP, 1 makes a hit outside the unit square a miss.
#ifndef RELIEF_DISCARD
#define RELIEF_DISCARD 0
#endif
// 1 makes each texel a box, and reads the other maps unfiltered up close.
#ifndef RELIEF_NEAREST
#define RELIEF_NEAREST 0
#endif
// Self-shadows: 0 off, 1 hard, 2 soft.
#ifndef RELIEF_SHADOWS
#define RELIEF_SHADOWS 2
#endif
#define RELIEF_HARD_SHADOWS 1
#define RELIEF_SOFT_SHADOWS 2
// 1 searches mipmaps where texels are smaller than pixels, and fades to normal mapping where the relief is too thin to see.
#ifndef RELIEF_LOD
#define RELIEF_LOD 1
#endif
// 1 projects the maps along three axes.
#ifndef RELIEF_TRIPLANAR
#define RELIEF_TRIPLANAR 0
#endif
// The number of layers that are blended over the first, up to 3.
#ifndef RELIEF_BLEND
#define RELIEF_BLEND 0
#endif
// Their weights come from: 0 a mask, 1 vertex colours, 2 the slope.
#ifndef RELIEF_WEIGHTS
#define RELIEF_WEIGHTS 0
#endif
#define RELIEF_BY_MASK 0
#define RELIEF_BY_COLOR 1
#define RELIEF_BY_SLOPE 2
// Not 0 if the material is triplanar or blended, and so is a stack of several height maps.
#define RELIEF_STACKED (RELIEF_TRIPLANAR + RELIEF_BLEND)
// A hook for debuggers, given the ray's point at each fetch.
#ifndef RELIEF_VISIT
#define RELIEF_VISIT(uvh)
#endif
// A hook for hosts that take several samples a pixel. It narrows a pixel's width to that of one sample.
#ifndef RELIEF_SUPERSAMPLE
#define RELIEF_SUPERSAMPLE(width)
#endif

// The points start + t * delta in texture space, for t from 0 to 1. Whole tiles have been dropped from the start.
struct ReliefSegment {
    vec3 start;
    vec3 delta;
    bool mustHit; // delta.z is -1, so the segment ends under the surface and a search need not test for its end
};

// The first point of a segment that is on or under the surface.
struct ReliefHit {
    float t;
    bool found;
    int fetches;
};

#include "math.glsl"
