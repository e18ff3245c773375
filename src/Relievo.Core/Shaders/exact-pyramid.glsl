#include "exact-walk.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
#if !RELIEF_BEAMS
// ---- Skipping through a pyramid of maxima (after Tevs, Ihrke and Seidel 2008), which follows a height that changes.

// The most blocks, and then cells, that a ray tests in a row. The rest of its wave waits meanwhile.
#define RELIEF_SKIPS 24
#define RELIEF_RUN 3

struct ReliefSkipper {
    float span; // of the block to test next, in cells
    float leastSpan;
    float largestSpan;
};

// A falling ray begins with blocks of about a quarter of its length. Any other is likely to begin on the surface.
ReliefSkipper reliefBeginSkipping(ReliefSurface surface, ReliefSegment segment, ReliefWalk walk) {
    ReliefSkipper skipper;
    skipper.largestSpan = reliefLargestSpan(surface);
    skipper.leastSpan = min(floor(2.0 * exp2(floor(surface.mip)) + 0.5), skipper.largestSpan);
    float quarter = clamp(0.25 / reliefCellTime(walk), skipper.leastSpan, skipper.largestSpan);
    skipper.span = walk.velocity.z < 0.0 ? floor(exp2(floor(log2(quarter + 0.5))) + 0.5) : skipper.leastSpan;
    return skipper;
}

void reliefTestBlock(ReliefSurface surface, inout ReliefWalk walk, inout ReliefSkipper skipper) {
    RELIEF_VISIT(reliefWalkPoint(surface, walk));
    vec3 point = walk.start + walk.t * walk.velocity;
    vec2 steps = floor(point.xy);
    vec2 cell = reliefAddress(surface, floor(walk.firstCell * surface.size - 0.5) + steps);
    float inverseSpan = 1.0 / skipper.span;
    vec2 block = floor((cell + 0.5) * inverseSpan);
    vec2 low = block * skipper.span;

    // The time to the block's walls is that to the cell's, and to cross the cells between.
    vec2 forward = step(vec2(0.0, 0.0), walk.velocity.xy);
    vec2 between = mix(cell - low, min(low + skipper.span, surface.size) - cell - 1.0, forward);
    vec2 stays = walk.exit - (point.xy - steps) * walk.perCell + between * abs(walk.perCell) * (1.0 + RELIEF_ROUNDING);
    float stay = min(min(stays.x, stays.y), 2.0);

    // Crossing a wall that is also the parent's leads up a level.
    vec2 leavesParent = step(stays, vec2(stay, stay)) * (1.0 - abs(2.0 * fract(0.5 * block) - forward));
    float spanBeyond = leavesParent.x + leavesParent.y > 0.0 ? min(2.0 * skipper.span, skipper.largestSpan) : skipper.span;

    float firstRow = skipper.largestSpan + 0.5 - 2.0 * skipper.largestSpan * inverseSpan;
    float top = reliefByteSum(surface, reliefSkipTexel(surface, ivec2(block + vec2(0.0, firstRow))));
    float room = point.z - top - RELIEF_CLEARANCE;
    walk.fetches += 1;

    // A ray that dips into the block falls to its top and looks closer. Any other crosses its wall.
    bool dips = min(room, room + stay * walk.velocity.z) <= 0.0;
    walk.t += dips ? max(room, 0.0) / max(-walk.velocity.z, 1e-20) : stay + walk.t * RELIEF_ROUNDING;
    skipper.span = dips ? 0.5 * skipper.span : spanBeyond;
}

// Moves on towards a cell that the ray may touch, or past its end.
void reliefSkip(ReliefSurface surface, inout ReliefWalk walk, inout ReliefSkipper skipper) {
    for (int skips = 0; skips < RELIEF_SKIPS; skips++) {
        reliefTestBlock(surface, walk, skipper);
        if (skipper.span < skipper.leastSpan || reliefHasEnded(walk)) {
            break;
        }
    }
    skipper.span = max(skipper.span, skipper.leastSpan);
}
#endif
#endif
