#include "exact-walk.glsl"

#if !RELIEF_CONES
// Skipping through a pyramid of maxima (after Tevs, Ihrke and Seidel 2008).

// Begins with blocks of about a quarter of the ray's length.
void reliefBeginSkipping(inout ReliefWalk walk) {
    float quarter = clamp(0.25 * walk.end * max(walk.speed.x, walk.speed.y), 2.0, reliefLargestSpan());
    walk.span = floor(exp2(floor(log2(quarter))) + 0.5);
}

// Goes up a level if a wall that was crossed is also the parent's.
void reliefClimb(inout ReliefWalk walk, vec2 block, vec2 crossed) {
    vec2 leavesParent = crossed * (1.0 - abs(2.0 * fract(0.5 * block) - walk.forward));
    walk.span = leavesParent.x + leavesParent.y > 0.0 ? min(2.0 * walk.span, reliefLargestSpan()) : walk.span;
}

void reliefSkip(inout ReliefWalk walk) {
    vec2 cell = reliefAddress(reliefCell(walk));
    float inverseSpan = 1.0 / walk.span;
    vec2 block = floor((cell + 0.5) * inverseSpan);
    vec2 low = block * walk.span;
    vec2 wall = walk.steps + mix(cell - low + 1.0, min(low + walk.span, reliefSize) - cell, walk.forward);
    vec2 arrival = reliefArrival(walk, wall);
    float leave = min(arrival.x, arrival.y);

    reliefCountFetches(walk, 1);
    float room = reliefBlockTop(block, inverseSpan) + RELIEF_CLEARANCE - walk.start.z;

    // A ray that dips into the block falls to its top and looks closer. Any other crosses its wall.
    bool dips = min(walk.t * walk.delta.z, min(leave, walk.end) * walk.delta.z) <= room;
    float inverseFall = walk.delta.z < 0.0 ? 1.0 / walk.delta.z : 0.0;
    walk.t = dips ? max(walk.t, room * inverseFall) : leave;
    vec2 crossed = step(arrival, vec2(leave, leave)) * (dips ? 0.0 : 1.0);
    walk.steps = max(min(reliefStepsTaken(walk), wall - 1.0), crossed * wall);
    walk.span *= dips ? 0.5 : 1.0;
    reliefClimb(walk, block, crossed);
}

// Chooses between the next cell and more skipping.
void reliefResume(inout ReliefWalk walk, ReliefWalk before, ReliefGap gap) {
    reliefClimb(walk, reliefAddress(reliefCell(before)), walk.steps - before.steps);
}
#endif
