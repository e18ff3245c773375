#include "exact-walk.glsl"

#if !RELIEF_CONES
// Skipping through a pyramid of maxima (after Tevs, Ihrke and Seidel 2008).

// The cells to solve before skipping again. Most rays land within so many, and neighbouring pixels stay in step.
#define RELIEF_RUN 3

struct ReliefSkipper {
    float span;        // of the block to test next, in cells
    float largestSpan;
};

// A falling ray begins with blocks of about a quarter of its length. Any other is likely to begin on the surface.
ReliefSkipper reliefBeginSkipping(ReliefWalk walk) {
    ReliefSkipper skipper;
    skipper.largestSpan = reliefLargestSpan();
    float quarter = clamp(0.25 * walk.end * max(walk.speed.x, walk.speed.y), 2.0, skipper.largestSpan);
    skipper.span = walk.delta.z < 0.0 ? floor(exp2(floor(log2(quarter))) + 0.5) : 2.0;
    return skipper;
}

void reliefTestBlock(inout ReliefWalk walk, inout ReliefSkipper skipper) {
    vec2 cell = reliefAddress(reliefCell(walk));
    float inverseSpan = 1.0 / skipper.span;
    vec2 block = floor((cell + 0.5) * inverseSpan);
    vec2 low = block * skipper.span;
    vec2 wall = walk.steps + mix(cell - low + 1.0, min(low + skipper.span, reliefSize) - cell, walk.forward);
    vec2 arrival = reliefArrival(walk, wall);
    float leave = min(arrival.x, arrival.y);

    // Crossing a wall that is also the parent's leads up a level.
    vec2 crossed = step(arrival, vec2(leave, leave));
    vec2 leavesParent = crossed * (1.0 - abs(2.0 * fract(0.5 * block) - walk.forward));
    float spanBeyond = leavesParent.x + leavesParent.y > 0.0 ? min(2.0 * skipper.span, skipper.largestSpan) : skipper.span;

    RELIEF_VISIT(walk.start + walk.t * walk.delta);
    float firstRow = skipper.largestSpan + 0.5 - 2.0 * skipper.largestSpan * inverseSpan;
    float room = reliefBlockTop(block, firstRow) + (RELIEF_CLEARANCE - walk.start.z);
    walk.fetches += 1;

    // A ray that dips into the block falls to its top and looks closer. Any other crosses its wall.
    bool dips = min(walk.t * walk.delta.z, min(leave, walk.end) * walk.delta.z) <= room;
    float inverseFall = walk.delta.z < 0.0 ? 1.0 / walk.delta.z : 0.0;
    walk.t = dips ? max(walk.t, room * inverseFall) : leave;
    walk.steps = max(min(reliefStepsTaken(walk), wall - 1.0), dips ? vec2(0.0, 0.0) : crossed * wall);
    skipper.span = dips ? 0.5 * skipper.span : spanBeyond;
}

// Moves on to a cell that the ray may touch, or past its end.
void reliefSkip(inout ReliefWalk walk, inout ReliefSkipper skipper) {
    do {
        reliefTestBlock(walk, skipper);
    } while (skipper.span > 1.0 && reliefIsWalking(walk));
    skipper.span = 2.0;
}
#endif
