#include "exact-walk.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
#if !RELIEF_BEAMS
// ---- Skipping empty space with maximum mipmaps (after Tevs, Ihrke and Seidel 2008), which can follow heights that change.
// A texel of this pyramid is the highest point of a square block of cells. The levels stand one under another in the skip map:
//
//     row 0         blocks of 2 x 2 cells
//     row N / 2     blocks of 4 x 4              N is the side of the largest block
//     row 3 N / 4   blocks of 8 x 8 ...

// The most blocks, and then cells, that a ray tests in one round. The rest of its wave waits meanwhile.
#define RELIEF_SKIPS_PER_ROUND 24
#define RELIEF_CELLS_PER_ROUND 3

// Sides of blocks, in cells. All are powers of two.
struct ReliefSkipper {
    float blockSize; // of the block to test next
    float minBlockSize;
    float maxBlockSize;
};

ReliefSkipper reliefBeginSkipping(ReliefSurface surface, ReliefSegment segment, ReliefWalk walk) {
    ReliefSkipper skipper;
    skipper.maxBlockSize = reliefMaxBlockSize(surface);
    // exp2 and log2 need not be exact, so 0.5 is added before each floor that should give a power of two or its exponent.
    skipper.minBlockSize = min(floor(2.0 * exp2(floor(surface.mip)) + 0.5), skipper.maxBlockSize);

    // A falling ray begins with blocks of about a quarter of its length. Any other is likely to begin on the surface.
    float quarterLength = clamp(0.25 / reliefCellTime(walk), skipper.minBlockSize, skipper.maxBlockSize);
    float fallingSize = floor(exp2(floor(log2(quarterLength + 0.5))) + 0.5);
    skipper.blockSize = walk.velocity.z < 0.0 ? fallingSize : skipper.minBlockSize;
    return skipper;
}

// A ray that stays above its block crosses it. One that dips into it falls to its top, and goes down a level.
void reliefTestBlock(ReliefSurface surface, inout ReliefWalk walk, inout ReliefSkipper skipper) {
    RELIEF_VISIT(reliefWalkPoint(surface, walk));
    vec3 position = walk.start + walk.t * walk.velocity;
    vec2 cellsWalked = floor(position.xy);
    vec2 cell = reliefWrapIndex(surface, floor(walk.firstCell * surface.size - 0.5) + cellsWalked);
    float inverseSize = 1.0 / skipper.blockSize;
    vec2 block = floor((cell + 0.5) * inverseSize);
    vec2 blockStart = block * skipper.blockSize;

    // The time to the block's walls is the time to the cell's walls, and then to cross the cells between.
    vec2 forward = step(vec2(0.0, 0.0), walk.velocity.xy);
    vec2 cellsBetween = mix(cell - blockStart, min(blockStart + skipper.blockSize, surface.size) - cell - 1.0, forward);
    vec2 toCellWalls = walk.exitTime - (position.xy - cellsWalked) * walk.timePerCell;
    vec2 toWalls = toCellWalls + cellsBetween * abs(walk.timePerCell) * (1.0 + RELIEF_ROUNDING);
    float duration = min(min(toWalls.x, toWalls.y), RELIEF_MAX_DURATION);

    // The ray goes up a level when it also leaves the parent block: forward from an odd block, or backward from an even one.
    vec2 isExitAxis = step(toWalls, vec2(duration, duration));
    vec2 isOdd = 2.0 * fract(0.5 * block);
    vec2 leavesParent = isExitAxis * (1.0 - abs(isOdd - forward));
    bool ascends = leavesParent.x + leavesParent.y > 0.0;
    float nextSize = ascends ? min(2.0 * skipper.blockSize, skipper.maxBlockSize) : skipper.blockSize;

    float levelRow = skipper.maxBlockSize + 0.5 - 2.0 * skipper.maxBlockSize * inverseSize;
    float top = reliefByteSum(surface, reliefSkipTexel(surface, ivec2(block + vec2(0.0, levelRow))));
    float gap = position.z - top - RELIEF_CLEARANCE;
    walk.fetches += 1;

    bool dips = min(gap, gap + duration * walk.velocity.z) <= 0.0;
    float timeToTop = max(gap, 0.0) / max(-walk.velocity.z, 1e-20);
    walk.t += dips ? timeToTop : duration + walk.t * RELIEF_ROUNDING;
    skipper.blockSize = dips ? 0.5 * skipper.blockSize : nextSize;
}

// Moves on towards a cell that the ray may touch, or past its end.
void reliefSkip(ReliefSurface surface, inout ReliefWalk walk, inout ReliefSkipper skipper) {
    for (int skips = 0; skips < RELIEF_SKIPS_PER_ROUND; skips++) {
        reliefTestBlock(surface, walk, skipper);
        if (skipper.blockSize < skipper.minBlockSize || reliefHasEnded(walk)) {
            break;
        }
    }
    skipper.blockSize = max(skipper.blockSize, skipper.minBlockSize);
}
#endif
#endif
