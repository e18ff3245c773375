#include "exact-pyramid.glsl"
#include "exact-beams.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
// ---- The exact search: skip the cells that the ray cannot touch, and solve a quadratic in each of the others. It goes in
// rounds of some skips and then some cells, so that the pixels of a wave do the same thing at the same time.

// This ends the search on any input. A ray at 89 degrees that runs the length of a groove in a 4096 x 4096 map takes fewer.
#define RELIEF_MAX_ROUNDS 4096

// Whether the gap reaches 0 within the cell, without a square root. As a Bezier curve the gap has the control points c, middle
// and last. Between two positive ends it dips to 0 if middle <= -sqrt(c last), that is, if middle |middle| + c last <= 0.
bool reliefTouches(ReliefGap gap) {
    float middle = gap.c + 0.5 * gap.b * gap.duration;
    float last = gap.c + (gap.b - gap.a * gap.duration) * gap.duration;
    return min(min(gap.c, last), middle * abs(middle) + gap.c * last) <= 0.0;
}

// The first s at which a gap that touches is 0. With D = b^2 + 4 a c, that root has two forms:
//
//     s = (sqrt(D) + b) / 2a = 2c / (sqrt(D) - b)
//
// The first is taken where b is positive and the second where it is not, so that nothing cancels as the cell flattens.
float reliefFirstRoot(ReliefGap gap) {
    float c = max(gap.c, 0.0);
    float sum = sqrt(max(gap.b * gap.b + 4.0 * gap.a * c, 0.0)) + abs(gap.b);
    bool widens = gap.b > 0.0 && c > 0.0;
    float numerator = widens ? sum : 2.0 * c;
    float denominator = widens ? 2.0 * gap.a : sum;
    return min(numerator / max(denominator, RELIEF_TINY), gap.duration);
}

// With RELIEF_CLAMP, the segment must keep within the surface's limits.
ReliefHit reliefExact(ReliefSurface surface, ReliefSegment segment) {
    ReliefWalk walk = reliefBeginWalk(surface, segment);
    ReliefSkipper skipper = reliefBeginSkipping(surface, segment, walk);
    ReliefGap gap = ReliefGap(0.0, 0.0, 0.0, 0.0);
    bool touches = false;
    for (int rounds = 0; rounds < RELIEF_MAX_ROUNDS; rounds++) {
        reliefSkip(surface, walk, skipper);
        int cells = 0;
        do {
            gap = reliefAdvance(surface, walk);
            touches = reliefTouches(gap);
            cells += 1;
        } while (!touches && cells < RELIEF_CELLS_PER_ROUND && !reliefHasEnded(walk));
        // The negated comparison makes NaN end the search.
        if (touches || !(walk.t <= 1.0)) {
            break;
        }
    }

    // The walk stands at the far wall of the last cell.
    float t = walk.t - gap.duration + reliefFirstRoot(gap);
    ReliefHit hit;
    hit.found = segment.mustHit || (touches && t <= 1.0);
    hit.t = touches ? clamp(t, 0.0, 1.0) : 1.0;
    hit.fetches = walk.fetches;
    return hit;
}

// What a ray from t = 0 must add to its rise to clear a cell that it crosses from `enter` to `leave`: the greatest -gap / t.
// The ray has cleared the cell before, so that is either where it leaves, or where a line from its start is tangent:
//
//     gap(t - enter) = K + L t - a t^2,    K = c - b enter - a enter^2
//     d/dt (-gap / t) = K / t^2 + a = 0
//     t^2 = enter^2 - (c - b enter) / a,    a maximum if a < 0
float reliefExtraRise(ReliefGap gap, float enter, float leave) {
    float tangentSquared = gap.a < 0.0 ? enter * enter - (gap.c - gap.b * enter) / gap.a : 1.0;
    float tangent = clamp(sqrt(max(tangentSquared, 0.0)), enter, leave);
    vec2 t = max(vec2(tangent, leave), 1e-12);
    vec2 s = t - enter;
    vec2 gaps = (gap.b - gap.a * s) * s + gap.c;
    vec2 rises = gaps * (-1.0 / t);
    return max(max(rises.x, rises.y), 0.0);
}

// The horizon: the steepest rise from start to the surface over start.xy + t * deltaUv, for t in (0, 1], in height for each unit
// of t. It takes one walk. The ray begins at minRise and is tilted up over each cell that it would hit, until it passes maxRise.
float reliefExactHorizon(ReliefSurface surface, vec3 start, vec2 deltaUv, float minRise, float maxRise) {
    ReliefSegment segment = ReliefSegment(start, vec3(deltaUv, minRise), false);
    ReliefWalk walk = reliefBeginWalk(surface, segment);
    ReliefSkipper skipper = reliefBeginSkipping(surface, segment, walk);
    float scale = reliefByteSumScale(surface);
    float maxVelocity = maxRise * scale;
    // The start is on the surface, where nothing can be skipped, so each round solves its cells first.
    for (int rounds = 0; rounds < RELIEF_MAX_ROUNDS; rounds++) {
        for (int cells = 0; cells < RELIEF_CELLS_PER_ROUND; cells++) {
            float enter = walk.t;
            ReliefGap gap = reliefAdvance(surface, walk);
            if (reliefTouches(gap)) {
                walk.velocity.z += reliefExtraRise(gap, enter, min(walk.t, 1.0));
            }
            if (walk.velocity.z >= maxVelocity || walk.t >= 1.0) {
                break;
            }
        }
        // The negated comparison makes NaN end the search.
        if (walk.velocity.z >= maxVelocity || !(walk.t < 1.0)) {
            break;
        }
        reliefSkip(surface, walk, skipper);
        if (walk.t >= 1.0) {
            break;
        }
    }
    // A ray that was never tilted returns minRise itself, free of rounding, so that the caller can compare with it.
    return walk.velocity.z > minRise * scale ? walk.velocity.z / scale : minRise;
}
#endif
