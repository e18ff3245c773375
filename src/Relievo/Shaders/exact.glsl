#include "maps.glsl"

// The exact search: skip the cells that the ray cannot touch, and solve a quadratic in each of the others.

// Ends the search on any input. A ray at 89 degrees that runs the length of a groove in a 4096 x 4096 map takes fewer steps.
#define RELIEF_STEP_LIMIT 30000
// A quarter of a 16-bit step, added to every bound so that rounding never skips a hit.
#define RELIEF_CLEARANCE 0.000004

// A ray on its way through the cells. They are counted from the first one and mirrored so that the counts only grow,
// which keeps positions small, and so precise, however far the ray is from the origin.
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
    vec2 lastStep;     // with RELIEF_CLAMP, the cells beyond the border are one that has no far wall
    vec2 steps;
    float span;        // of the block to test next; 1 is a cell to solve
    float inverseSpan;
    int budget;
    int fetches;
};

// The ray's height over one cell's surface is a s^2 + b s + c, at s after the walk's t.
struct ReliefGap {
    float a;
    float b;
    float c;
};

ReliefWalk reliefBeginWalk(vec3 start, vec3 delta, float skipped, float end) {
    ReliefWalk walk;
    walk.start = start + skipped * delta;
    walk.delta = delta;
    walk.t = 0.0;
    walk.end = end;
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

    // Begin with blocks of about a quarter of the ray's length.
    float level = floor(log2(clamp(0.25 * end * max(walk.speed.x, walk.speed.y), 1.0, reliefLargestSpan())));
    walk.span = floor(exp2(level) + 0.5);
    walk.inverseSpan = floor(exp2(15.0 - level) + 0.5) * (1.0 / 32768.0);

    // NaN fails this test too.
    bool computable = dot(abs(start) + abs(delta), vec3(1.0, 1.0, 1.0)) < 1e9;
    walk.budget = computable ? RELIEF_STEP_LIMIT : 0;
    walk.fetches = 0;
    return walk;
}

bool reliefIsWalking(ReliefWalk walk) {
    return walk.t <= walk.end && walk.budget > 0;
}

vec2 reliefCell(ReliefWalk walk) {
    return walk.firstCell + (2.0 * walk.forward - 1.0) * walk.steps;
}

// When the ray reaches a wall on each axis.
vec2 reliefArrival(ReliefWalk walk, vec2 wall) {
    vec2 arrival = (wall - walk.offset) * walk.inverseSpeed;
#if RELIEF_CLAMP
    arrival = vec2(wall.x > walk.lastStep.x ? 1e30 : arrival.x, wall.y > walk.lastStep.y ? 1e30 : arrival.y);
#endif
    return arrival;
}

// Goes up a level if the wall that was crossed is also the parent's.
void reliefClimb(inout ReliefWalk walk, vec2 block, vec2 crossed) {
    vec2 leavesParent = crossed * (1.0 - abs(2.0 * fract(0.5 * block) - walk.forward));
    if (leavesParent.x + leavesParent.y > 0.0 && walk.span < reliefLargestSpan()) {
        walk.span *= 2.0;
        walk.inverseSpan *= 0.5;
    }
}

// Moves to the next cell that the ray may touch, through a pyramid of maxima (after Tevs, Ihrke and Seidel 2008).
void reliefSkip(inout ReliefWalk walk) {
    float inverseFall = walk.delta.z < 0.0 ? 1.0 / walk.delta.z : 0.0;
    while (walk.span > 1.0 && reliefIsWalking(walk)) {
        vec2 cell = reliefAddress(reliefCell(walk));
        vec2 block = floor(cell * walk.inverseSpan);
        vec2 low = block * walk.span;
        vec2 wall = walk.steps + mix(cell - low + 1.0, min(low + walk.span, reliefSize) - cell, walk.forward);
        vec2 arrival = reliefArrival(walk, wall);
        float leave = min(arrival.x, arrival.y);

        RELIEF_VISIT(walk.start + walk.t * walk.delta);
        float room = reliefBlockTop(block, walk.inverseSpan) + RELIEF_CLEARANCE - walk.start.z;
        walk.fetches += 1;
        walk.budget -= 1;

        // A ray that dips into the block falls to its top and looks closer. Any other crosses its wall, in whole numbers,
        // so that every step makes progress without an epsilon.
        bool dips = min(walk.t * walk.delta.z, min(leave, walk.end) * walk.delta.z) <= room;
        walk.t = dips ? max(walk.t, room * inverseFall) : leave;
        vec2 crossed = step(arrival, vec2(leave, leave)) * (dips ? 0.0 : 1.0);
        vec2 inside = clamp(floor(walk.offset + walk.t * walk.speed), walk.steps, wall - 1.0);
        walk.steps = max(inside, crossed * wall);
#if RELIEF_CLAMP
        walk.steps = min(walk.steps, walk.lastStep);
#endif
        walk.span *= dips ? 0.5 : 1.0;
        walk.inverseSpan *= dips ? 2.0 : 1.0;
        reliefClimb(walk, block, crossed);
    }
}

// Reads the walk's cell, and moves on to the next one.
ReliefGap reliefCrossCell(inout ReliefWalk walk) {
    vec2 cell = reliefCell(walk);
    RELIEF_VISIT(walk.start + walk.t * walk.delta);
    vec4 h = reliefCorners(cell);
    walk.fetches += RELIEF_CELL_FETCHES;
    walk.budget -= 1;

    vec2 direction = 2.0 * walk.forward - 1.0;
    vec2 f = 1.0 - walk.forward + direction * (walk.offset - walk.steps + walk.t * walk.speed);
    vec2 velocity = direction * walk.speed;
    float twist = (h.w - h.z) - (h.y - h.x);
    vec2 slope = h.yz - h.x + twist * f.yx;
    ReliefGap gap;
    gap.a = -twist * velocity.x * velocity.y;
    gap.b = walk.delta.z - dot(slope, velocity);
    gap.c = (walk.start.z - h.x) + walk.t * walk.delta.z - (slope.x * f.x + (h.z - h.x) * f.y);

    vec2 arrival = reliefArrival(walk, walk.steps + 1.0);
    float leave = min(arrival.x, arrival.y);
    vec2 crossed = step(arrival, vec2(leave, leave));
    walk.t = max(walk.t, leave);
    walk.steps += crossed;
    reliefClimb(walk, reliefAddress(cell), crossed);
    return gap;
}

// The gap's first root from 0 on, or a number too large to be in the cell.
float reliefFirstRoot(ReliefGap gap) {
    // Of the two forms of the root, the one that does not cancel.
    float discriminant = gap.b * gap.b - 4.0 * gap.a * gap.c;
    float sum = sqrt(max(discriminant, 0.0)) + abs(gap.b);
    float numerator = gap.b > 0.0 ? sum : 2.0 * gap.c;
    float denominator = gap.b > 0.0 ? -2.0 * gap.a : sum;
    return gap.c <= 0.0 ? 0.0 : (discriminant >= 0.0 && denominator > 0.0 ? numerator / denominator : 1e30);
}

// The first point of the segment start + t * delta, t from 0 to 1, that is on or under the surface.
ReliefHit reliefExact(vec3 start, vec3 delta) {
    // Only the part between the map's top and bottom is searched.
    float finish = start.z + delta.z;
    float bound = clamp(finish, reliefRange.x, reliefRange.y);
    float enter = start.z > reliefRange.y ? min((start.z - reliefRange.y) / max(-delta.z, 1e-30), 2.0) : 0.0;
    float leave = bound == finish || delta.z == 0.0 ? 1.0 : clamp((bound - start.z) / delta.z, 0.0, 1.0);
    ReliefWalk walk = reliefBeginWalk(start, delta, enter, start.z <= reliefRange.x ? 0.0 : leave - enter);

    bool found = false;
    float t = 0.0;
    while (!found && reliefIsWalking(walk)) {
        reliefSkip(walk);
        t = walk.t;
        if (reliefIsWalking(walk)) {
            float root = t + reliefFirstRoot(reliefCrossCell(walk));
            found = root <= min(walk.t, walk.end);
            t = found ? root : walk.t;
        }
    }

    ReliefHit hit;
    hit.found = found || min(start.z, finish) <= reliefRange.x;
    hit.t = hit.found ? clamp(enter + min(t, walk.end), 0.0, 1.0) : 1.0;
    hit.uvh = start + hit.t * delta;
    hit.fetches = walk.fetches;
    return hit;
}

// The steepest rise from start to the surface over start.xy + s * across, s in (0, 1], as height for each unit of s and
// held between low and high. One walk: the ray begins with the rise low, and is lifted over each cell that it would hit.
float reliefExactHorizon(vec3 start, vec2 across, float low, float high) {
    float headroom = reliefRange.y - start.z;
    ReliefWalk walk = reliefBeginWalk(start, vec3(across, low), 0.0, low > max(headroom, 0.0) ? headroom / low : 1.0);
    while (walk.delta.z < high && reliefIsWalking(walk)) {
        reliefSkip(walk);
        if (reliefIsWalking(walk)) {
            float from = walk.t;
            ReliefGap gap = reliefCrossCell(walk);
            float to = max(min(walk.t, walk.end), 1e-12);

            // The lift that clears the point s is -gap / s. It is greatest where the ray leaves, or where a line from the
            // start is tangent to the surface. Where it enters, the cell before has been cleared.
            float square = gap.a > 0.0 ? from * from + (gap.c - gap.b * from) / gap.a : 0.0;
            vec2 s = vec2(clamp(sqrt(max(square, 0.0)), max(from, 1e-12), to), to);
            vec2 lift = -((gap.a * (s - from) + gap.b) * (s - from) + gap.c) / s;
            walk.delta.z += max(max(lift.x, lift.y), 0.0);
            walk.end = walk.delta.z > max(headroom, 0.0) ? headroom / walk.delta.z : 1.0;
        }
    }
    return min(walk.delta.z, high);
}
