#include "maps.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
// ---- A ray's walk from cell to cell of the bilinear surface, and its height over each. "Time" is the segment's t.

// A quarter of a 16-bit step of height. It is added to every bound, so that rounding never skips a hit.
#define RELIEF_CLEARANCE 0.000004
// 2^-22, or four roundings of a float. A step goes this much past a wall, in t and in cells, so that it is sure to cross it.
#define RELIEF_ROUNDING (1.0 / 4194304.0)
// A ray that hardly moves sideways never leaves its cell. Any time beyond the segment's end will do for that.
#define RELIEF_MAX_DURATION 2.0

// Cells are counted from the first one, which keeps positions small, and so precise, wherever the ray is in the map.
struct ReliefWalk {
    vec2 firstCell;   // the uv of its middle
    vec3 start;       // x and y in cells, z in byte sums
    vec3 velocity;    // in the same units, for each unit of t
    vec2 timePerCell; // along x and y, with the velocity's sign
    vec2 exitTime;    // from a cell's corner (0, 0) to the two walls that the ray leaves by
    float t;
    bool mustHit;
    int fetches;
};

// The ray's height over one cell, at a time s after it enters:
//
//     gap(s) = c + b s - a s^2,    0 <= s <= duration
struct ReliefGap {
    float a;
    float b;
    float c;
    float duration;
};

ReliefWalk reliefBeginWalk(ReliefSurface surface, ReliefSegment segment) {
    vec2 position = segment.start.xy * surface.size - 0.5;
    vec2 cell = floor(position);
    vec2 texelSize = 1.0 / surface.size;
    ReliefWalk walk;
    walk.firstCell = cell * texelSize + texelSize;
    walk.start = vec3(position - cell, segment.start.z * reliefByteSumScale(surface));
    walk.velocity = vec3(segment.delta.xy * surface.size + 1e-20, segment.delta.z * reliefByteSumScale(surface));
    walk.timePerCell = 1.0 / walk.velocity.xy;
    walk.exitTime = max(walk.timePerCell, 0.0) + abs(walk.timePerCell) * (2.0 * RELIEF_ROUNDING);
    walk.t = 0.0;
    walk.mustHit = segment.mustHit;
    walk.fetches = 0;
    return walk;
}

// The walk's point in texture space, less whole tiles.
vec3 reliefWalkPoint(ReliefSurface surface, ReliefWalk walk) {
    vec3 position = walk.start + walk.t * walk.velocity;
    return vec3((position.xy - 0.5) / surface.size + walk.firstCell, position.z / reliefByteSumScale(surface));
}

// The time that a cell takes along the ray's major axis.
float reliefCellTime(ReliefWalk walk) {
    return min(abs(walk.timePerCell.x), abs(walk.timePerCell.y));
}

// Whether the walk has passed the segment's end without a hit.
bool reliefHasEnded(ReliefWalk walk) {
    return !walk.mustHit && walk.t > 1.0;
}

// Reads the walk's cell and moves on to the next. The ray enters at f and moves by v, so its gap is a quadratic:
//
//     h.z +-------/-+ h.w       surface(x, y) = h.x + edges.x x + edges.y y + twist x y
//         |     / v |           ray(s)        = (f.x + v.x s, f.y + v.y s, z + v.z s)
//         |   f     |           gap(s)        = (z - surface(f)) + (v.z - dot(slope, v.xy)) s - twist v.x v.y s^2
//     h.x +---------+ h.y
//
// where slope is the surface's gradient at f.
ReliefGap reliefCrossCell(ReliefSurface surface, inout ReliefWalk walk) {
    vec3 position = walk.start + walk.t * walk.velocity;
    vec2 cell = floor(position.xy);
    vec2 f = position.xy - cell;
    vec4 h = reliefCorners(surface, cell / surface.size + walk.firstCell);
    vec2 edges = h.yz - h.x;
    float twist = (h.w - h.z) - edges.x;
    vec2 slope = edges + twist * f.yx;
    vec2 toWalls = walk.exitTime - f * walk.timePerCell;

    ReliefGap gap;
    gap.a = twist * (walk.velocity.x * walk.velocity.y);
    gap.b = walk.velocity.z - slope.x * walk.velocity.x - slope.y * walk.velocity.y;
    gap.c = position.z - h.x - slope.x * f.x - edges.y * f.y;
    gap.duration = min(min(toWalls.x, toWalls.y), RELIEF_MAX_DURATION);
    walk.t = walk.t * (1.0 + RELIEF_ROUNDING) + gap.duration;
    walk.fetches += reliefCellFetches(surface);
    return gap;
}

#if RELIEF_LOD
// In pixels. The filter is two pixels wide, so samples this far apart leave out nothing.
#define RELIEF_SAMPLE_SPACING 1.25

// Where cells are smaller than pixels: takes two filtered samples, and the line through them for the surface.
//
//     |-----x-----------x-----|
//     0    0.5         1.5    2 spacings
ReliefGap reliefCrossSamples(ReliefSurface surface, inout ReliefWalk walk) {
    // A grazing view ray is foreshortened: on the screen, its samples are no further apart than the height that it falls.
    // So it may always fall by half a pixel between them.
    float minSpacing = walk.mustHit ? 0.5 * surface.pixelHeight : 0.0;
    float spacing = min(max(RELIEF_SAMPLE_SPACING * surface.footprint * reliefCellTime(walk), minSpacing), 0.5);
    walk.t += 0.5 * spacing;
    vec3 first = reliefWalkPoint(surface, walk);
    walk.t += spacing;
    vec3 second = reliefWalkPoint(surface, walk);
    walk.t += 0.5 * spacing;
    vec2 heights = vec2(reliefSample(surface, first.xy, surface.mip), reliefSample(surface, second.xy, surface.mip));
    vec2 gaps = (vec2(first.z, second.z) - heights) * reliefByteSumScale(surface);

    ReliefGap gap;
    gap.a = 0.0;
    gap.b = (gaps.y - gaps.x) / spacing;
    gap.c = 1.5 * gaps.x - 0.5 * gaps.y;
    gap.duration = 2.0 * spacing;
    walk.fetches += 2;
    return gap;
}
#endif

// Crosses the smallest piece of the surface that the pixel can resolve.
ReliefGap reliefAdvance(ReliefSurface surface, inout ReliefWalk walk) {
    RELIEF_VISIT(reliefWalkPoint(surface, walk));
#if RELIEF_LOD
    if (reliefIsCoarse(surface)) {
        return reliefCrossSamples(surface, walk);
    }
#endif
    return reliefCrossCell(surface, walk);
}
#endif
