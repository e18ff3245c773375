#include "exact-pyramid.glsl"
#include "exact-beams.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
// ---- The exact search: skip the cells that the ray cannot touch, and solve a quadratic in each of the others. It goes in
// rounds of some skips and then some cells, so that the pixels of a wave do the same thing at the same time.

// Ends the search on any input. A ray at 89 degrees that runs the length of a groove in a 4096 x 4096 map takes fewer.
#define RELIEF_ROUNDS 4096

// Whether the gap closes within the cell. As a Bezier curve it has the control points c, middle and last. It dips to 0 between
// positive ends when middle <= -sqrt(c * last).
bool reliefTouches(ReliefGap gap) {
    float middle = gap.c + 0.5 * gap.b * gap.stay;
    float last = gap.c + (gap.b - gap.a * gap.stay) * gap.stay;
    return min(min(gap.c, last), middle * abs(middle) + gap.c * last) <= 0.0;
}

// When a gap that touches first closes.
float reliefFirstRoot(ReliefGap gap) {
    // Of the two forms of the root, the one that does not cancel.
    float c = max(gap.c, 0.0);
    float sum = sqrt(max(gap.b * gap.b + 4.0 * gap.a * c, 0.0)) + abs(gap.b);
    bool opening = gap.b > 0.0 && c > 0.0;
    return min((opening ? sum : 2.0 * c) / max(opening ? 2.0 * gap.a : sum, 1e-30), gap.stay);
}

// With RELIEF_CLAMP, the segment keeps within the surface's limits.
ReliefHit reliefExact(ReliefSurface surface, ReliefSegment segment) {
    ReliefWalk walk = reliefBeginWalk(surface, segment);
    ReliefSkipper skipper = reliefBeginSkipping(surface, segment, walk);
    ReliefGap gap = ReliefGap(0.0, 0.0, 0.0, 0.0);
    bool touches = false;
    for (int rounds = 0; rounds < RELIEF_ROUNDS; rounds++) {
        reliefSkip(surface, walk, skipper);
        int cells = 0;
        do {
            gap = reliefCross(surface, walk);
            touches = reliefTouches(gap);
            cells += 1;
        } while (!touches && cells < RELIEF_RUN && !reliefHasEnded(walk));
        // Written so that NaN ends the search.
        if (touches || !(walk.t <= 1.0)) {
            break;
        }
    }

    float t = walk.t - gap.stay + reliefFirstRoot(gap);
    ReliefHit hit;
    hit.found = segment.grounded || (touches && t <= 1.0);
    hit.t = touches ? clamp(t, 0.0, 1.0) : 1.0;
    hit.fetches = walk.fetches;
    return hit;
}

// What a ray from t = 0 must add to its rise to clear a cell that it enters at `enter`: the greatest -gap / t. That is where it
// leaves, or where a line from the start is tangent to the surface. Where it enters, the cell before has been cleared.
float reliefLift(ReliefGap gap, float enter, float leave) {
    float square = gap.a < 0.0 ? enter * enter - (gap.c - gap.b * enter) / gap.a : 1.0;
    vec2 t = max(vec2(clamp(sqrt(max(square, 0.0)), enter, leave), leave), 1e-12);
    vec2 s = t - enter;
    vec2 lift = ((gap.b - gap.a * s) * s + gap.c) * (-1.0 / t);
    return max(max(lift.x, lift.y), 0.0);
}

// The steepest rise from start to the surface over start.xy + t * across, t in (0, 1], as height for each unit of t, and at
// least low. One walk: the ray begins with that rise, and is lifted over each cell that it would hit, until it passes high.
float reliefExactHorizon(ReliefSurface surface, vec3 start, vec2 across, float low, float high) {
    ReliefSegment segment = ReliefSegment(start, vec3(across, low), false);
    ReliefWalk walk = reliefBeginWalk(surface, segment);
    ReliefSkipper skipper = reliefBeginSkipping(surface, segment, walk);
    float enough = high * reliefWhite(surface);
    // The start is on the surface, so there is nothing to skip at first.
    for (int rounds = 0; rounds < RELIEF_ROUNDS; rounds++) {
        for (int cells = 0; cells < RELIEF_RUN; cells++) {
            float enter = walk.t;
            ReliefGap gap = reliefCross(surface, walk);
            if (reliefTouches(gap)) {
                walk.velocity.z += reliefLift(gap, enter, min(walk.t, 1.0));
            }
            if (walk.velocity.z >= enough || walk.t >= 1.0) {
                break;
            }
        }
        if (walk.velocity.z >= enough || !(walk.t < 1.0)) {
            break;
        }
        reliefSkip(surface, walk, skipper);
        if (walk.t >= 1.0) {
            break;
        }
    }
    return walk.velocity.z > low * reliefWhite(surface) ? walk.velocity.z / reliefWhite(surface) : low;
}
#endif
