#include "maps.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
// ---- A ray's way through the cells, and its height over each.

// A quarter of a 16-bit step, added to every bound so that rounding never skips a hit.
#define RELIEF_CLEARANCE 0.000004
// Four roundings of a float. A step goes this much past a wall, in t and in cells, so that the ray is sure to have crossed it.
#define RELIEF_ROUNDING (1.0 / 4194304.0)

// Cells are counted from the first one, which keeps positions small, and so precise, wherever the ray is in the map.
struct ReliefWalk {
    vec2 firstCell; // the uv of its middle
    vec3 start;     // in cells, and in height times reliefWhite
    vec3 velocity;  // likewise, for each unit of t
    vec2 perCell;   // the time that a cell takes, with the velocity's sign
    vec2 exit;      // the time from a cell's corner (0, 0) to the walls that the ray leaves by
    float t;
    bool grounded;
    int fetches;
};

// The ray's height over the surface is c + b s - a s^2, at s from 0 to stay, after which the walk stands at its t.
struct ReliefGap {
    float a;
    float b;
    float c;
    float stay;
};

ReliefWalk reliefBeginWalk(ReliefSurface surface, ReliefSegment segment) {
    vec2 position = segment.start.xy * surface.size - 0.5;
    vec2 cell = floor(position);
    vec2 perTexel = 1.0 / surface.size;
    ReliefWalk walk;
    walk.firstCell = cell * perTexel + perTexel;
    walk.start = vec3(position - cell, segment.start.z * reliefWhite(surface));
    walk.velocity = vec3(segment.delta.xy * surface.size + 1e-20, segment.delta.z * reliefWhite(surface));
    walk.perCell = 1.0 / walk.velocity.xy;
    walk.exit = max(walk.perCell, 0.0) + abs(walk.perCell) * (2.0 * RELIEF_ROUNDING);
    walk.t = 0.0;
    walk.grounded = segment.grounded;
    walk.fetches = 0;
    return walk;
}

// The walk's point in texture space, less whole tiles.
vec3 reliefWalkPoint(ReliefSurface surface, ReliefWalk walk) {
    vec3 point = walk.start + walk.t * walk.velocity;
    return vec3((point.xy - 0.5) / surface.size + walk.firstCell, point.z / reliefWhite(surface));
}

// The time that a cell takes along the ray's major axis.
float reliefCellTime(ReliefWalk walk) {
    return min(abs(walk.perCell.x), abs(walk.perCell.y));
}

// Whether a loop must stop for the segment's end. A grounded ray hits first.
bool reliefHasEnded(ReliefWalk walk) {
    return !walk.grounded && walk.t > 1.0;
}

// Reads the walk's cell and moves on to the next.
ReliefGap reliefCrossCell(ReliefSurface surface, inout ReliefWalk walk) {
    vec3 point = walk.start + walk.t * walk.velocity;
    vec2 cell = floor(point.xy);
    vec2 f = point.xy - cell;
    vec4 h = reliefCorners(surface, cell / surface.size + walk.firstCell);
    vec2 edges = h.yz - h.x;
    float twist = (h.w - h.z) - edges.x;
    vec2 slope = edges + twist * f.yx;
    vec2 stays = walk.exit - f * walk.perCell;

    ReliefGap gap;
    gap.a = twist * (walk.velocity.x * walk.velocity.y);
    gap.b = walk.velocity.z - slope.x * walk.velocity.x - slope.y * walk.velocity.y;
    gap.c = point.z - h.x - slope.x * f.x - edges.y * f.y;
    gap.stay = min(min(stays.x, stays.y), 2.0);
    walk.t = walk.t * (1.0 + RELIEF_ROUNDING) + gap.stay;
    walk.fetches += reliefCellFetches(surface);
    return gap;
}

#if RELIEF_LOD
// In pixels. The filter is two pixels wide, so samples this far apart leave out nothing.
#define RELIEF_SAMPLE_SPACING 1.25

// Moves on past two filtered samples, and takes the surface there for the line through them.
ReliefGap reliefCrossPixels(ReliefSurface surface, inout ReliefWalk walk) {
    // A grazing view ray is foreshortened: on the screen, its samples are no further apart than the height that it falls.
    float least = walk.grounded ? 0.5 * surface.grain : 0.0;
    float width = min(max(RELIEF_SAMPLE_SPACING * surface.footprint * reliefCellTime(walk), least), 0.5);
    walk.t += 0.5 * width;
    vec3 first = reliefWalkPoint(surface, walk);
    walk.t += width;
    vec3 second = reliefWalkPoint(surface, walk);
    walk.t += 0.5 * width;
    vec2 heights = vec2(reliefSample(surface, first.xy, surface.mip), reliefSample(surface, second.xy, surface.mip));
    vec2 gaps = (vec2(first.z, second.z) - heights) * reliefWhite(surface);
    ReliefGap gap = ReliefGap(0.0, (gaps.y - gaps.x) / width, 1.5 * gaps.x - 0.5 * gaps.y, 2.0 * width);
    walk.fetches += 2;
    return gap;
}
#endif

// Crosses the smallest piece of the surface that the pixel can tell apart.
ReliefGap reliefCross(ReliefSurface surface, inout ReliefWalk walk) {
    RELIEF_VISIT(reliefWalkPoint(surface, walk));
#if RELIEF_LOD
    if (reliefIsCoarse(surface)) {
        return reliefCrossPixels(surface, walk);
    }
#endif
    return reliefCrossCell(surface, walk);
}
#endif
