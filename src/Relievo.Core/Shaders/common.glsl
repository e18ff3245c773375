// Relievo's relief library. Points are (u, v, height): u right and v down the height map, height 0 (black) to 1 (white).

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
// 0 off, 1 hard, 2 soft.
#ifndef RELIEF_SHADOWS
#define RELIEF_SHADOWS 2
#endif
#ifndef RELIEF_LOD
#define RELIEF_LOD 1
#endif
// 1 projects the maps along three axes.
#ifndef RELIEF_TRIPLANAR
#define RELIEF_TRIPLANAR 0
#endif
// The number of further layers, up to 3.
#ifndef RELIEF_BLEND
#define RELIEF_BLEND 0
#endif
// Their weights come from: 0 a mask, 1 vertex colours, 2 the slope.
#ifndef RELIEF_WEIGHTS
#define RELIEF_WEIGHTS 0
#endif
#define RELIEF_STACKED (RELIEF_TRIPLANAR + RELIEF_BLEND)
// A hook for debuggers, given the ray's point at each fetch.
#ifndef RELIEF_VISIT
#define RELIEF_VISIT(uvh)
#endif

// The points start + t * delta, t from 0 to 1. Whole tiles have been dropped from the start.
struct ReliefSegment {
    vec3 start;
    vec3 delta;
    bool grounded; // delta.z is -1, so it is sure to hit, and a search need not watch for its end
};

// The first point of a segment that is on or under the surface.
struct ReliefHit {
    float t;
    bool found;
    int fetches;
};
