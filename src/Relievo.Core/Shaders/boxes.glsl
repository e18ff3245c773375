#include "frame.glsl"

#if RELIEF_NEAREST
// ---- Square texels: each is a box with a level top and upright walls. Cones and beams bound the bilinear surface, which cuts
// the boxes' corners, so exact and cone both walk from box to box (Amanatides and Woo 1987), at one fetch each.

// No segment crosses more boxes than this. A ray at 89 degrees through a 4096 x 4096 map of the default depth takes fewer.
#define RELIEF_MAX_BOXES 32768
// In boxes: how far from a wall a point must be for rounding to leave it on its side.
#define RELIEF_WALL_GAP (1.0 / 256.0)
// In boxes: a segment that was cut at a wall may reach this far past it, and not meet the box there.
#define RELIEF_WALL_SLACK (1.0 / 4096.0)

// Far off, the boxes are those of the mip level whose texels are between half a pixel and one pixel wide.
float reliefBoxLevel(ReliefSurface surface) {
    return floor(surface.mip);
}

// The number of boxes along u and v. exp2 need not be exact, so a little is added before rounding down.
vec2 reliefBoxCount(ReliefSurface surface) {
    return max(floor(surface.size * exp2(-reliefBoxLevel(surface)) + 1e-3), vec2(1.0, 1.0));
}

// The height of the box in a column and row, which may lie beyond the map.
float reliefBoxTop(ReliefSurface surface, vec2 box) {
    return reliefSample(surface, reliefInTile((box + 0.5) / reliefBoxCount(surface)), reliefBoxLevel(surface));
}

struct ReliefBoxWalk {
    vec2 box;
    vec2 stepSign;   // 1 or -1
    vec2 toWalls;    // in boxes, from the start to the next walls. Whole boxes add without rounding, which times would not.
    vec2 timePerBox;
    float end;       // a box that the ray enters later than this is not met
    float t;         // when the ray entered the box
};

ReliefBoxWalk reliefBeginBoxes(ReliefSurface surface, ReliefSegment segment) {
    vec2 position = segment.start.xy * reliefBoxCount(surface);
    vec2 velocity = segment.delta.xy * reliefBoxCount(surface);
    float speed = max(max(abs(velocity.x), abs(velocity.y)), 2.0 * RELIEF_WALL_SLACK);
    float slack = segment.mustHit ? 0.0 : RELIEF_WALL_SLACK / speed; // in t, at each end
    vec2 forward = step(vec2(0.0, 0.0), velocity);
    ReliefBoxWalk walk;
    walk.box = floor(position + velocity * slack);
    walk.stepSign = 2.0 * forward - 1.0;
    walk.toWalls = abs(walk.box + forward - position) + 1e-12;
    walk.timePerBox = 1.0 / (abs(velocity) + 1e-20);
    walk.end = 1.0 - slack;
    walk.t = 0.0;
    return walk;
}

// When the ray leaves the walk's box, or ends.
float reliefBoxExit(ReliefBoxWalk walk) {
    vec2 exits = walk.toWalls * walk.timePerBox;
    return min(min(exits.x, exits.y), 1.0);
}

// Steps along one axis, so a ray through a corner takes two steps and cannot slip between two boxes.
// Call this after a loop's test for its end, not before: llvmpipe recomputes a finished pixel's results from the walk while its
// neighbours go on.
void reliefNextBox(inout ReliefBoxWalk walk) {
    vec2 exits = walk.toWalls * walk.timePerBox;
    vec2 axis = exits.x <= exits.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    walk.t = reliefBoxExit(walk);
    walk.box += axis * walk.stepSign;
    walk.toWalls += axis;
}

#if RELIEF_TECHNIQUE >= RELIEF_EXACT
ReliefHit reliefSearchBoxes(ReliefSurface surface, ReliefSegment segment) {
    ReliefBoxWalk walk = reliefBeginBoxes(surface, segment);
    ReliefHit hit = ReliefHit(1.0, false, 0);
    float timePerFall = 1.0 / max(-segment.delta.z, 1e-20);
    while (hit.fetches < RELIEF_MAX_BOXES) {
        RELIEF_VISIT(segment.start + walk.t * segment.delta);
        hit.fetches += 1;
        // A ray that enters over the top falls on to it, unless it leaves first. Any other has met the wall.
        float gap = segment.start.z + walk.t * segment.delta.z - reliefBoxTop(surface, walk.box);
        float t = walk.t + max(gap, 0.0) * timePerFall;
        float leave = reliefBoxExit(walk);
        if (t <= leave) {
            hit.t = t;
            hit.found = true;
            break;
        }
        // The negated comparison makes NaN end the search.
        if (!(leave < walk.end)) {
            break;
        }
        reliefNextBox(walk);
    }
    return hit;
}

// As reliefExactHorizon. Seen from the start, a higher box rises most at its near edge, and a lower one at its far edge.
float reliefBoxHorizon(ReliefSurface surface, vec3 start, vec2 deltaUv, float minRise, float maxRise) {
    ReliefBoxWalk walk = reliefBeginBoxes(surface, ReliefSegment(start, vec3(deltaUv, minRise), false));
    float rise = minRise;
    for (int boxes = 0; boxes < RELIEF_MAX_BOXES; boxes++) {
        float heightOverStart = reliefBoxTop(surface, walk.box) - start.z;
        float leave = reliefBoxExit(walk);
        rise = max(rise, heightOverStart / max(heightOverStart > 0.0 ? walk.t : leave, 1e-12));
        bool mayRiseMore = rise < maxRise && leave < walk.end && start.z + rise * leave <= surface.range.y;
        if (!mayRiseMore) {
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

// Two tops that differ by less than this, a quarter of a 16-bit step, have no wall between them.
#define RELIEF_MIN_WALL_HEIGHT 4e-6
// A hit within this height of a wall's upper edge, a little over one 16-bit step, belongs to the top behind it.
#define RELIEF_RIM_HEIGHT 2e-5

// The face nearest to a hit. It needs nothing but the hit, and so serves every technique.
ReliefBoxFace reliefBoxFace(ReliefFrame frame, vec3 uvh) {
    // The candidates are the box's top, and its nearer wall along each of u and v.
    vec2 count = reliefBoxCount(frame.surface);
    vec2 position = uvh.xy * count;
    vec2 box = floor(position);
    vec2 inUpperHalf = step(vec2(0.5, 0.5), position - box);
    vec2 toWalls = box + inUpperHalf - position;
    vec2 toNeighbours = 2.0 * inUpperHalf - 1.0;
    float top = reliefBoxTop(frame.surface, box);
    float topAlongU = reliefBoxTop(frame.surface, box + vec2(toNeighbours.x, 0.0));
    float topAlongV = reliefBoxTop(frame.surface, box + vec2(0.0, toNeighbours.y));
    vec2 neighbourTops = vec2(topAlongU, topAlongV);

    // The metres to each. A wall reaches from one top to the other.
    float depth = reliefDepthOf(frame.surface);
    vec2 boxesPerMetre = max(count * vec2(length(frame.gradientU), length(frame.gradientV)), 1e-9);
    vec2 wallTops = max(neighbourTops, top);
    vec2 wallBottoms = min(neighbourTops, top);
    vec2 heightOffWall = max(max(wallBottoms - uvh.z, uvh.z - wallTops), 0.0);
    vec2 hasNoWall = step(abs(neighbourTops - top), vec2(RELIEF_MIN_WALL_HEIGHT, RELIEF_MIN_WALL_HEIGHT));
    vec2 wallDistances = abs(toWalls) / boxesPerMetre + heightOffWall * depth + hasNoWall * 1e20;
    bool onWall = min(wallDistances.x, wallDistances.y) < abs(uvh.z - top) * depth;
    vec2 nearerAxis = wallDistances.x <= wallDistances.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    vec2 axis = onWall ? nearerAxis : vec2(0.0, 0.0);

    bool onRim = uvh.z > dot(axis, wallTops) - RELIEF_RIM_HEIGHT;
    vec2 outward = axis * toNeighbours * sign(top - neighbourTops);
    vec2 onFace = position + axis * toWalls;
    ReliefBoxFace face;
    face.outward = onRim ? vec2(0.0, 0.0) : outward;
    face.inside = (onFace - outward * RELIEF_WALL_GAP) / count;
    face.outside = onRim ? face.inside : (onFace + outward * RELIEF_WALL_GAP) / count;
    return face;
}

// How much single boxes count: 1 while one is wider than a pixel, and 0 from half a pixel, or where the relief has faded.
float reliefBoxStrength(ReliefFrame frame) {
    return frame.strength * clamp(1.0 - frame.surface.mip, 0.0, 1.0);
}

// The uv at which to read a hit's maps, and in z a factor for their gradients. A wall shows the texel whose side it is. It is not
// foreshortened as the polygon is, so the factor shrinks the pixel's footprint from its length to its width.
vec3 reliefBoxLookup(ReliefFrame frame, vec3 uvh, vec2 uvDx, vec2 uvDy) {
    ReliefBoxFace face = reliefBoxFace(frame, uvh);
    vec2 sideX = uvDx * frame.surface.size;
    vec2 sideY = uvDy * frame.surface.size;
    float widthOverLength = abs(reliefCross2(sideX, sideY)) / max(max(dot(sideX, sideX), dot(sideY, sideY)), RELIEF_TINY);
    float isWall = abs(face.outward.x + face.outward.y);
    float strength = reliefBoxStrength(frame);
    return vec3(strength > 0.0 ? face.inside : uvh.xy, mix(1.0, widthOverLength, isWall * strength));
}

// The normal at a hit: a wall's own, or else topNormal.
vec3 reliefBoxNormal(ReliefFrame frame, vec3 uvh, vec3 topNormal) {
    vec2 outward = reliefBoxFace(frame, uvh).outward;
    vec3 wall = outward.x * frame.gradientU + outward.y * frame.gradientV;
    return dot(wall, wall) > 0.0 ? normalize(mix(topNormal, normalize(wall), reliefBoxStrength(frame))) : topNormal;
}

// Along u and v: 0 where a texel is two pixels wide or more, and 1 where it is one or less, and mipmaps take over.
vec2 reliefMinification(vec2 size, vec2 uvDx, vec2 uvDy) {
    return clamp(2.0 * sqrt(uvDx * uvDx + uvDy * uvDy) * size - 1.0, 0.0, 1.0);
}

// Up close, makes a linear filter return single texels of a map of this size, by moving uv to a texel's centre.
vec2 reliefSnap(vec2 uv, vec2 size, vec2 uvDx, vec2 uvDy) {
    return mix((floor(uv * size) + 0.5) / size, uv, reliefMinification(size, uvDx, uvDy));
}
#endif
