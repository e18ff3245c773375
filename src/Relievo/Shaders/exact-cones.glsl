#include "exact-walk.glsl"

#if RELIEF_CONES
// Skipping over baked cones. Rays are sorted into eight octants. In an octant's own frame a ray runs along +x and drifts toward
// +y by at most as much. Every fourth column is a station, cut into gates two cells wide. For the rays that pass one gate, a
// pixel gives a profile that the surface stays under: a roof from height R at the station to height G five cells on, and from
// there a cone that rises by B * B a cell. Heights are shares of reliefRange.
#define RELIEF_ROOF_LENGTH 5.0
// After a step of fewer cells than this, the surface is so near that solving a cell gains more than another cone.
#define RELIEF_SHORT_STEP 2.5
// The cells to solve before skipping again. Most rays land within so many, and neighbouring pixels stay in step.
#define RELIEF_RUN 4

// A ray's line in its octant's frame, in widths of the map. Not every compiler would lift this out of the loop by itself.
struct ReliefSkipper {
    bool alongV;
    ivec2 tile;      // where the octant's pixels begin
    vec2 origin;
    vec2 velocity;
    vec2 counts;     // of stations and of gates
    vec2 lastPixel;
    float drift;     // across, from one station to the next
    float perCell;   // the time that a cell takes
    float reach;     // and that a profile holds for
    float perRange;
};

ReliefSkipper reliefBeginSkipping(ReliefWalk walk) {
    ReliefSkipper skipper;
    skipper.alongV = walk.speed.y > walk.speed.x;
    vec2 backward = 1.0 - walk.forward;
    vec2 tile = skipper.alongV ? vec2(2.0 * backward.x, 2.0 + backward.y) : vec2(backward.x + 2.0 * backward.y, 0.0);
    vec2 mirrored = mix(walk.firstCell, reliefSize - 2.0 - walk.firstCell, backward) + walk.offset;
    vec2 size = skipper.alongV ? reliefSize.yx : reliefSize;
    skipper.tile = ivec2(ceil(0.25 * reliefSize) * tile);
    skipper.origin = (skipper.alongV ? mirrored.yx : mirrored) / size;
    skipper.velocity = (skipper.alongV ? walk.speed.yx : walk.speed) / size;
    skipper.counts = size * vec2(0.25, 0.5);
    skipper.lastPixel = (size - 0.5) * vec2(0.25, 0.5);
    skipper.perCell = min(walk.inverseSpeed.x, walk.inverseSpeed.y);
    skipper.drift = 4.0 * skipper.perCell * skipper.velocity.y;
    skipper.reach = max(floor(max(size.x, size.y) * 0.0625), 32.0) * skipper.perCell;
    skipper.perRange = 1.0 / max(reliefRange.y - reliefRange.x, 1e-9);
    return skipper;
}

// The time until which the ray is clear of the profile at its place.
float reliefClearUntil(ReliefWalk walk, ReliefSkipper skipper) {
    // The last station, how far the ray is past it, and the gate through which the ray's line passes it.
    vec2 position = skipper.origin + walk.t * skipper.velocity;
#if RELIEF_CLAMP
    float stations = clamp(position.x * skipper.counts.x, 0.0, skipper.counts.x - 0.25);
    float past = fract(stations);
    float gates = max(position.y - past * skipper.drift, 0.0) * skipper.counts.y;
#else
    // Rounding may carry a point from just before the seam onto it, where it still belongs to the last station.
    float stations = fract(position.x) * skipper.counts.x;
    float past = stations - floor(min(stations, skipper.lastPixel.x));
    float gates = fract(position.y - past * skipper.drift) * skipper.counts.y;
#endif
    ivec2 pixel = ivec2(min(vec2(stations, gates), skipper.lastPixel));
    RELIEF_VISIT(walk.start + walk.t * walk.delta);
    vec3 cone = reliefCone(skipper.tile + (skipper.alongV ? pixel.yx : pixel));

    // The ray meets the roof, or clears its end and meets the cone.
    float rise = walk.delta.z * skipper.perRange;
    float lift = (walk.start.z - reliefRange.x - RELIEF_CLEARANCE) * skipper.perRange;
    float station = walk.t - past * (4.0 * skipper.perCell);
    float roofEnd = station + RELIEF_ROOF_LENGTH * skipper.perCell;
    float share = past * (4.0 / RELIEF_ROOF_LENGTH);
    float gap = (lift + walk.t * rise - cone.r) - (cone.g - cone.r) * share;
    float gapAtEnd = lift + roofEnd * rise - cone.g;
    float speed = max(walk.speed.x, walk.speed.y);
    float onRoof = min(walk.t + gap / max((cone.g - cone.r) * (speed / RELIEF_ROOF_LENGTH) - rise, 1e-20), roofEnd);
    float onCone = min(roofEnd + gapAtEnd / max(cone.b * cone.b * speed - rise, 1e-20), station + skipper.reach);
#if RELIEF_CLAMP
    // No station lies before the border.
    gap = position.x < 0.0 ? 0.0 : gap;
#endif
    return gap > 0.0 ? (gapAtEnd > 0.0 ? onCone : onRoof) : walk.t;
}

// Moves on to a cell that the ray may touch, or past its end.
void reliefSkip(inout ReliefWalk walk, inout ReliefSkipper skipper) {
    float worthwhile;
    do {
        worthwhile = walk.t + RELIEF_SHORT_STEP * skipper.perCell;
        walk.t = reliefClearUntil(walk, skipper);
        walk.fetches += 1;
    } while (walk.t >= worthwhile && reliefIsWalking(walk));
    walk.steps = reliefStepsTaken(walk);
}
#endif
