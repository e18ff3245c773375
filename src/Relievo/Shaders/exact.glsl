#include "exact-pyramid.glsl"
#include "exact-cones.glsl"

// The exact search: skip the cells that the ray cannot touch, and solve a quadratic in each of the others.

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
    reliefBeginSkipping(walk);

    bool found = false;
    while (!found && reliefIsWalking(walk)) {
        while (walk.span > 1.0 && reliefIsWalking(walk)) {
            reliefSkip(walk);
        }
        if (reliefIsWalking(walk)) {
            ReliefWalk before = walk;
            ReliefGap gap = reliefCrossCell(walk);
            float root = before.t + reliefFirstRoot(gap);
            found = root <= min(walk.t, walk.end);
            reliefResume(walk, before, gap);
            walk.t = found ? root : walk.t;
        }
    }

    ReliefHit hit;
    hit.found = found || min(start.z, finish) <= reliefRange.x;
    hit.t = hit.found ? clamp(enter + min(walk.t, walk.end), 0.0, 1.0) : 1.0;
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
        while (walk.span > 1.0 && reliefIsWalking(walk)) {
            reliefSkip(walk);
        }
        if (reliefIsWalking(walk)) {
            ReliefWalk before = walk;
            ReliefGap gap = reliefCrossCell(walk);
            float from = before.t;
            float to = max(min(walk.t, walk.end), 1e-12);

            // The lift that clears the point s is -gap / s. It is greatest where the ray leaves, or where a line from the
            // start is tangent to the surface. Where it enters, the cell before has been cleared.
            float square = gap.a > 0.0 ? from * from + (gap.c - gap.b * from) / gap.a : 0.0;
            vec2 s = vec2(clamp(sqrt(max(square, 0.0)), max(from, 1e-12), to), to);
            vec2 lift = -((gap.a * (s - from) + gap.b) * (s - from) + gap.c) / s;
            walk.delta.z += max(max(lift.x, lift.y), 0.0);
            walk.end = walk.delta.z > max(headroom, 0.0) ? headroom / walk.delta.z : 1.0;
            reliefResume(walk, before, gap);
        }
    }
    return min(walk.delta.z, high);
}
