#include "exact-pyramid.glsl"
#include "exact-cones.glsl"

// The exact search: skip the cells that the ray cannot touch, and solve a quadratic in each of the others.
// Loops test at their end, because a software rasteriser runs a loop that tests first once more with every pixel masked.

// Whether the gap closes within the cell: at either end, or at a lowest point between them.
bool reliefTouches(ReliefGap gap) {
    bool turns = gap.b < 0.0 && gap.b + 2.0 * gap.a * gap.stay > 0.0;
    float last = (gap.a * gap.stay + gap.b) * gap.stay + gap.c;
    return gap.c <= 0.0 || last <= 0.0 || (turns && gap.b * gap.b >= 4.0 * gap.a * gap.c);
}

// When a gap that touches first closes.
float reliefFirstRoot(ReliefGap gap) {
    // Of the two forms of the root, the one that does not cancel.
    float sum = sqrt(max(gap.b * gap.b - 4.0 * gap.a * gap.c, 0.0)) + abs(gap.b);
    float root = (gap.b > 0.0 ? sum : 2.0 * gap.c) / max(gap.b > 0.0 ? -2.0 * gap.a : sum, 1e-30);
    return gap.enter + (gap.c <= 0.0 ? 0.0 : min(root, gap.stay));
}

// The first point of the segment start + t * delta, t from 0 to 1, that is on or under the surface.
ReliefHit reliefExact(vec3 start, vec3 delta) {
    // Only the part between the map's top and bottom is searched.
    float finish = start.z + delta.z;
    float bound = clamp(finish, reliefRange.x, reliefRange.y);
    float enter = start.z > reliefRange.y ? min((start.z - reliefRange.y) / max(-delta.z, 1e-30), 2.0) : 0.0;
    float leave = bound == finish || delta.z == 0.0 ? 1.0 : clamp((bound - start.z) / delta.z, 0.0, 1.0);
    ReliefWalk walk = reliefBeginWalk(start, delta, enter, start.z <= reliefRange.x ? 0.0 : leave - enter);
    ReliefSkipper skipper = reliefBeginSkipping(walk);

    bool found = false;
    ReliefGap gap;
    gap.a = 0.0;
    gap.b = 0.0;
    gap.c = 0.0;
    gap.enter = 0.0;
    gap.stay = 0.0;
    if (reliefIsWalking(walk)) {
        do {
            reliefSkip(walk, skipper);
            if (walk.t <= walk.end) {
                int cells = 0;
                do {
                    gap = reliefCrossCell(walk);
                    found = reliefTouches(gap);
                    cells += 1;
                } while (!found && cells < RELIEF_RUN && walk.t <= walk.end);
            }
        } while (!found && reliefIsWalking(walk));
    }

    ReliefHit hit;
    hit.found = found || min(start.z, finish) <= reliefRange.x;
    hit.t = hit.found ? clamp(enter + (found ? reliefFirstRoot(gap) : min(walk.t, walk.end)), 0.0, 1.0) : 1.0;
    hit.uvh = start + hit.t * delta;
    hit.fetches = walk.fetches;
    return hit;
}

// What a ray from t = 0 must add to its rise to clear a cell: the greatest -gap / t. That is where it leaves, or where a line
// from the start is tangent to the surface. Where it enters, the cell before has been cleared.
float reliefLift(ReliefGap gap) {
    float leave = max(gap.enter + gap.stay, 1e-12);
    float square = gap.a > 0.0 ? gap.enter * gap.enter + (gap.c - gap.b * gap.enter) / gap.a : 0.0;
    vec2 t = vec2(clamp(sqrt(max(square, 0.0)), max(gap.enter, 1e-12), leave), leave);
    vec2 s = t - gap.enter;
    vec2 lift = ((gap.a * s + gap.b) * s + gap.c) * (-1.0 / t);
    return max(max(lift.x, lift.y), 0.0);
}

// The steepest rise from start to the surface over start.xy + s * across, s in (0, 1], as height for each unit of s and
// held between low and high. One walk: the ray begins with the rise low, and is lifted over each cell that it would hit.
float reliefExactHorizon(vec3 start, vec2 across, float low, float high) {
    float headroom = reliefRange.y - start.z;
    ReliefWalk walk = reliefBeginWalk(start, vec3(across, low), 0.0, low > max(headroom, 0.0) ? headroom / low : 1.0);
    ReliefSkipper skipper = reliefBeginSkipping(walk);
    if (low < high && reliefIsWalking(walk)) {
        // The start is on the surface, so there is nothing to skip at first.
        do {
            int cells = 0;
            do {
                ReliefGap gap = reliefCrossCell(walk);
                walk.delta.z += reliefLift(gap);
                cells += 1;
            } while (cells < RELIEF_RUN && walk.delta.z < high && walk.t <= walk.end);
            walk.end = walk.delta.z >= high ? -1.0 : (walk.delta.z > max(headroom, 0.0) ? headroom / walk.delta.z : 1.0);
            if (walk.t <= walk.end) {
                reliefSkip(walk, skipper);
            }
        } while (reliefIsWalking(walk));
    }
    return min(walk.delta.z, high);
}
