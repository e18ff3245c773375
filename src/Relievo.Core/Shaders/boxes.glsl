#include "frame.glsl"

#if RELIEF_NEAREST
// ---- Square texels: each is a box with a level top and upright walls. Cones and beams bound the bilinear surface, which cuts
// the boxes' corners, so exact and cone both walk from box to box (Amanatides and Woo 1987), at one fetch each.

// No segment crosses more boxes than this. A ray at 89 degrees through a 4096 x 4096 map of the default depth takes fewer.
#define RELIEF_MOST_BOXES 32768
// In boxes: how far from a wall a point must be for rounding to leave it on its side.
#define RELIEF_WALL_GAP (1.0 / 256.0)
// In boxes: a segment that was cut at a wall may reach this far past it, and not meet the box there.
#define RELIEF_WALL_SLACK (1.0 / 4096.0)

// Far off, the boxes are those of the mip level whose texels are between half a pixel and one pixel wide.
float reliefBoxLevel(ReliefSurface surface) {
    return floor(surface.mip);
}

// The number of boxes along u and v.
vec2 reliefBoxCount(ReliefSurface surface) {
    return max(floor(surface.size * exp2(-reliefBoxLevel(surface)) + 1e-3), vec2(1.0, 1.0));
}

// The height of the box in a column and row, which may lie beyond the map.
float reliefBoxTop(ReliefSurface surface, vec2 box) {
    return reliefSample(surface, reliefInTile((box + 0.5) / reliefBoxCount(surface)), reliefBoxLevel(surface));
}

struct ReliefBoxWalk {
    vec2 box;
    vec2 heading; // 1 or -1
    vec2 ahead;   // boxes from the start to the next walls. Whole numbers add without rounding, which times would not.
    vec2 perBox;  // the time that a box takes
    float end;    // a box that the ray enters later than this is not met
    float t;      // when the ray entered the box
};

ReliefBoxWalk reliefBeginBoxes(ReliefSurface surface, ReliefSegment segment) {
    vec2 position = segment.start.xy * reliefBoxCount(surface);
    vec2 velocity = segment.delta.xy * reliefBoxCount(surface);
    float slack =
        segment.grounded ? 0.0 : RELIEF_WALL_SLACK / max(max(abs(velocity.x), abs(velocity.y)), 2.0 * RELIEF_WALL_SLACK);
    vec2 forward = step(vec2(0.0, 0.0), velocity);
    ReliefBoxWalk walk;
    walk.box = floor(position + velocity * slack);
    walk.heading = 2.0 * forward - 1.0;
    walk.ahead = abs(walk.box + forward - position) + 1e-12;
    walk.perBox = 1.0 / (abs(velocity) + 1e-20);
    walk.end = 1.0 - slack;
    walk.t = 0.0;
    return walk;
}

// When the ray leaves the walk's box, or ends.
float reliefBoxExit(ReliefBoxWalk walk) {
    vec2 exits = walk.ahead * walk.perBox;
    return min(min(exits.x, exits.y), 1.0);
}

// Through a corner it takes two steps, so no ray slips between two boxes. Call it after a loop's test for its end: llvmpipe
// works a finished pixel's results out again from the walk, while its neighbours go on.
void reliefNextBox(inout ReliefBoxWalk walk) {
    vec2 exits = walk.ahead * walk.perBox;
    vec2 axis = exits.x <= exits.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    walk.t = reliefBoxExit(walk);
    walk.box += axis * walk.heading;
    walk.ahead += axis;
}

#if RELIEF_TECHNIQUE >= RELIEF_EXACT
ReliefHit reliefSearchBoxes(ReliefSurface surface, ReliefSegment segment) {
    ReliefBoxWalk walk = reliefBeginBoxes(surface, segment);
    ReliefHit hit = ReliefHit(1.0, false, 0);
    float perFall = 1.0 / max(-segment.delta.z, 1e-20);
    while (hit.fetches < RELIEF_MOST_BOXES) {
        RELIEF_VISIT(segment.start + walk.t * segment.delta);
        hit.fetches += 1;
        // A ray that enters over the top falls on to it, unless it leaves first. Any other has met the wall.
        float gap = segment.start.z + walk.t * segment.delta.z - reliefBoxTop(surface, walk.box);
        float t = walk.t + max(gap, 0.0) * perFall;
        float leave = reliefBoxExit(walk);
        if (t <= leave) {
            hit.t = t;
            hit.found = true;
            break;
        }
        // Written so that NaN ends the search.
        if (!(leave < walk.end)) {
            break;
        }
        reliefNextBox(walk);
    }
    return hit;
}

// As reliefExactHorizon. A box above the start looms highest at its near edge, and one below at its far edge.
float reliefBoxHorizon(ReliefSurface surface, vec3 start, vec2 across, float low, float high) {
    ReliefBoxWalk walk = reliefBeginBoxes(surface, ReliefSegment(start, vec3(across, low), false));
    float rise = low;
    for (int boxes = 0; boxes < RELIEF_MOST_BOXES; boxes++) {
        float above = reliefBoxTop(surface, walk.box) - start.z;
        float leave = reliefBoxExit(walk);
        rise = max(rise, above / max(above > 0.0 ? walk.t : leave, 1e-12));
        if (!(rise < high && leave < walk.end && start.z + rise * leave <= surface.range.y)) {
            break;
        }
        reliefNextBox(walk);
    }
    return rise;
}
#endif

// The top or the wall of a box.
struct ReliefBoxFace {
    vec2 outward; // a wall's direction along u or v, 1 or -1; zeros for a top
    vec2 inside;  // the uv of the hit, just within the box whose face it is
    vec2 outside; // and just clear of the wall
};

// The face nearest to a hit. It needs nothing but the hit, and so serves every technique.
ReliefBoxFace reliefBoxFace(ReliefFrame frame, vec3 uvh) {
    vec2 count = reliefBoxCount(frame.surface);
    vec2 position = uvh.xy * count;
    vec2 box = floor(position);
    vec2 upper = step(vec2(0.5, 0.5), position - box);
    vec2 toWalls = box + upper - position;
    vec2 side = 2.0 * upper - 1.0;
    float own = reliefBoxTop(frame.surface, box);
    vec2 next = vec2(reliefBoxTop(frame.surface, box + vec2(side.x, 0.0)), reliefBoxTop(frame.surface, box + vec2(0.0, side.y)));

    // Metres to each of the two nearer walls, which reach from one top to the other. Level neighbours have none.
    vec2 perMetre = max(count * vec2(length(frame.gradientU), length(frame.gradientV)), 1e-9);
    vec2 beyond = max(max(min(next, own) - uvh.z, uvh.z - max(next, own)), 0.0);
    vec2 away = abs(toWalls) / perMetre + beyond * reliefDepthOf(frame.surface) + step(abs(next - own), vec2(4e-6, 4e-6)) * 1e20;
    bool onWall = min(away.x, away.y) < abs(uvh.z - own) * reliefDepthOf(frame.surface);
    vec2 axis = onWall ? (away.x <= away.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0)) : vec2(0.0, 0.0);

    // A hit that is level with the wall's rim has strayed from the top behind it.
    bool onRim = uvh.z > dot(axis, max(next, own)) - 2e-5;
    vec2 outward = axis * side * sign(own - next);
    vec2 onFace = position + axis * toWalls;
    ReliefBoxFace face;
    face.outward = onRim ? vec2(0.0, 0.0) : outward;
    face.inside = (onFace - outward * RELIEF_WALL_GAP) / count;
    face.outside = onRim ? face.inside : (onFace + outward * RELIEF_WALL_GAP) / count;
    return face;
}

// How much single boxes count: 1 while one is wider than a pixel, and 0 from half a pixel, or where the relief has faded.
float reliefBoxShare(ReliefFrame frame) {
    return frame.strength * clamp(1.0 - frame.surface.mip, 0.0, 1.0);
}

// Where a hit's maps are read, and a factor for their gradients. A wall shows the texel whose side it is, and is not
// foreshortened as the polygon is, so its footprint is only as long as the polygon's is wide.
vec3 reliefBoxLookup(ReliefFrame frame, vec3 uvh, vec2 uvDx, vec2 uvDy) {
    ReliefBoxFace face = reliefBoxFace(frame, uvh);
    vec2 x = uvDx * frame.surface.size;
    vec2 y = uvDy * frame.surface.size;
    float narrowing = abs(x.x * y.y - x.y * y.x) / max(max(dot(x, x), dot(y, y)), 1e-30);
    float share = abs(face.outward.x + face.outward.y) * reliefBoxShare(frame);
    return vec3(reliefBoxShare(frame) > 0.0 ? face.inside : uvh.xy, mix(1.0, narrowing, share));
}

// The normal at a hit: a wall's own, or else `top`.
vec3 reliefBoxNormal(ReliefFrame frame, vec3 uvh, vec3 top) {
    vec2 outward = reliefBoxFace(frame, uvh).outward;
    vec3 wall = outward.x * frame.gradientU + outward.y * frame.gradientV;
    return dot(wall, wall) > 0.0 ? normalize(mix(top, normalize(wall), reliefBoxShare(frame))) : top;
}

// Along u and v: 0 where a texel is two pixels wide or more, and 1 where it is one or less, and mipmaps take over.
vec2 reliefSnapRelease(vec2 size, vec2 uvDx, vec2 uvDy) {
    return clamp(2.0 * sqrt(uvDx * uvDx + uvDy * uvDy) * size - 1.0, 0.0, 1.0);
}

// Up close, makes a linear filter return single texels of a map of this size, by moving uv to a texel's centre.
vec2 reliefSnap(vec2 uv, vec2 size, vec2 uvDx, vec2 uvDy) {
    return mix((floor(uv * size) + 0.5) / size, uv, reliefSnapRelease(size, uvDx, uvDy));
}
#endif
