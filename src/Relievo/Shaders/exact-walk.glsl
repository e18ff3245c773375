#include "maps.glsl"

// A ray's way through the cells, and its height over each.

// Ends the search on any input. A ray at 89 degrees that runs the length of a groove in a 4096 x 4096 map takes fewer steps.
#define RELIEF_FETCH_LIMIT (30000 * RELIEF_CELL_FETCHES)
// A quarter of a 16-bit step, added to every bound so that rounding never skips a hit.
#define RELIEF_CLEARANCE 0.000004

// Cells are counted from the first one and mirrored so that the counts only grow, which keeps positions small, and so
// precise, however far the ray is from the origin.
struct ReliefWalk {
    vec3 start;
    vec3 delta;
    float t;
    float end;
    vec2 firstCell;
    vec2 forward;      // 1 or 0 on each axis
    vec2 offset;       // the start's place in the first cell
    vec2 speed;        // cells for each unit of t
    vec2 inverseSpeed;
    vec2 lastStep;     // with RELIEF_CLAMP, the cells beyond a border are one that has no far wall
    vec2 steps;
    int fetches;
};

// The ray's height over a cell's surface is a s^2 + b s + c, at t = enter + s, for s from 0 to stay.
struct ReliefGap {
    float a;
    float b;
    float c;
    float enter;
    float stay;
};

// The walk from start + skipped * delta, with t from 0 to end.
ReliefWalk reliefBeginWalk(vec3 start, vec3 delta, float skipped, float end) {
    ReliefWalk walk;
    walk.start = start + skipped * delta;
    walk.delta = delta;
    walk.t = 0.0;
    // A ray that holds a huge number or NaN, which fails every test, is not walked.
    walk.end = dot(abs(start) + abs(delta), vec3(1.0, 1.0, 1.0)) < 1e9 ? end : -1.0;
#if RELIEF_CLAMP
    vec2 position = reliefInCells(walk.start.xy);
#else
    vec2 position = reliefInCells(fract(start.xy) + skipped * delta.xy);
#endif
    walk.firstCell = clamp(floor(position), vec2(-1.0, -1.0), reliefSize - 1.0);
    walk.forward = step(vec2(0.0, 0.0), delta.xy);
    walk.offset = 1.0 - walk.forward + (2.0 * walk.forward - 1.0) * (position - walk.firstCell);
    walk.speed = max(abs(delta.xy) * reliefSize, vec2(1e-20, 1e-20));
    walk.inverseSpeed = 1.0 / walk.speed;
    walk.lastStep = mix(walk.firstCell + 1.0, reliefSize - 1.0 - walk.firstCell, walk.forward);
    walk.steps = vec2(0.0, 0.0);
    walk.fetches = 0;
    return walk;
}

bool reliefIsWalking(ReliefWalk walk) {
    return walk.t <= walk.end && walk.fetches < RELIEF_FETCH_LIMIT;
}

vec2 reliefCell(ReliefWalk walk) {
    return walk.firstCell + (2.0 * walk.forward - 1.0) * walk.steps;
}

// The steps that the ray has taken by its t. Rounding never undoes one.
vec2 reliefStepsTaken(ReliefWalk walk) {
    vec2 steps = max(floor(walk.offset + walk.t * walk.speed), walk.steps);
#if RELIEF_CLAMP
    steps = min(steps, walk.lastStep);
#endif
    return steps;
}

// When the ray reaches a wall on each axis.
vec2 reliefArrival(ReliefWalk walk, vec2 wall) {
    vec2 arrival = (wall - walk.offset) * walk.inverseSpeed;
#if RELIEF_CLAMP
    arrival = vec2(wall.x > walk.lastStep.x ? 1e30 : arrival.x, wall.y > walk.lastStep.y ? 1e30 : arrival.y);
#endif
    return arrival;
}

// Reads the walk's cell and moves on to the next. Walls are crossed in whole numbers, so no epsilon is needed for progress.
ReliefGap reliefCrossCell(inout ReliefWalk walk) {
    RELIEF_VISIT(walk.start + walk.t * walk.delta);
    vec4 h = reliefCorners(reliefCell(walk));
    walk.fetches += RELIEF_CELL_FETCHES;
    vec2 direction = 2.0 * walk.forward - 1.0;
    vec2 f = 1.0 - walk.forward + direction * (walk.offset - walk.steps + walk.t * walk.speed);
    vec2 velocity = direction * walk.speed;
    vec2 edges = h.yz - h.x;
    float twist = (h.w - h.z) - edges.x;
    vec2 slope = edges + twist * f.yx;

    ReliefGap gap;
    gap.a = -twist * (velocity.x * velocity.y);
    gap.b = walk.delta.z - dot(slope, velocity);
    gap.c = (walk.start.z - h.x) + walk.t * walk.delta.z - (slope.x * f.x + edges.y * f.y);
    gap.enter = walk.t;

    vec2 arrival = reliefArrival(walk, walk.steps + 1.0);
    float leave = min(arrival.x, arrival.y);
    walk.t = max(walk.t, leave);
    walk.steps += step(arrival, vec2(leave, leave));
    gap.stay = min(walk.t, walk.end) - gap.enter;
    return gap;
}
