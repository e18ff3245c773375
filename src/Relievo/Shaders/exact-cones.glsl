#include "exact-walk.glsl"

#if RELIEF_CONES
// Skipping over baked cones. Rays are sorted into eight octants. In an octant's own frame a ray runs along +x and drifts toward
// +y by at most as much. Every fourth column is a station, cut into gates two cells wide. For the rays that pass one gate, a
// pixel gives a profile that the surface stays under: a roof from height R at the station to height G five cells on, and from
// there a cone that rises by B * B a cell. Heights are shares of reliefRange.
#define RELIEF_ROOF_LENGTH 5.0
// After a step of fewer cells than this, the surface is so near that solving a cell gains more than another cone.
#define RELIEF_SHORT_STEP 2.5

void reliefBeginSkipping(inout ReliefWalk walk) {
    walk.span = 2.0;
}

void reliefSkip(inout ReliefWalk walk) {
    // The octant's frame, and its tile of the map. None of this depends on t, so compilers lift it out of the loop.
    bool alongV = walk.speed.y > walk.speed.x;
    vec2 backward = 1.0 - walk.forward;
    vec2 quarter = ceil(0.25 * reliefSize);
    vec2 tile = quarter * (alongV ? vec2(2.0 * backward.x, 2.0 + backward.y) : vec2(backward.x + 2.0 * backward.y, 0.0));
    vec2 mirrored = mix(walk.firstCell, reliefSize - 2.0 - walk.firstCell, backward) + walk.offset;
    vec2 origin = alongV ? mirrored.yx : mirrored;
    vec2 speed = alongV ? walk.speed.yx : walk.speed;
    vec2 size = alongV ? reliefSize.yx : reliefSize;
    float perCell = min(walk.inverseSpeed.x, walk.inverseSpeed.y);
    float reach = max(floor(max(size.x, size.y) * 0.0625), 32.0);
    float perRange = 1.0 / max(reliefRange.y - reliefRange.x, 1e-9);
    float rise = walk.delta.z * perRange * perCell;

    // The last station, and the gate through which the ray's line passes it.
    vec2 position = origin + walk.t * speed;
#if RELIEF_CLAMP
    float stations = 0.25 * clamp(position.x, 0.0, size.x - 1.0);
    float past = 4.0 * fract(stations);
    float gates = 0.5 * max(position.y - past * (speed.y * perCell), 0.0);
#else
    float stations = fract(position.x * (1.0 / size.x)) * (0.25 * size.x);
    float past = 4.0 * fract(stations);
    float gates = fract((position.y - past * (speed.y * perCell)) * (1.0 / size.y)) * (0.5 * size.y);
#endif
    vec2 pixel = floor(min(vec2(stations, gates), (size - 0.5) * vec2(0.25, 0.5)));
    reliefCountFetches(walk, 1);
    vec3 cone = reliefCone(tile + (alongV ? pixel.yx : pixel));

    // The ray meets the roof, or clears its end and meets the cone.
    float height = (walk.start.z - reliefRange.x - RELIEF_CLEARANCE) * perRange + walk.t * (walk.delta.z * perRange);
    float roofSlope = (cone.g - cone.r) * (1.0 / RELIEF_ROOF_LENGTH);
    float roofLeft = RELIEF_ROOF_LENGTH - past;
    float gap = height - (cone.r + roofSlope * past);
    float gapAtEnd = height + rise * roofLeft - cone.g;
    bool clears = gapAtEnd > 0.0;
    float cells = (clears ? gapAtEnd : gap) / max((clears ? cone.b * cone.b : roofSlope) - rise, 1e-20);
    cells = clears ? min(roofLeft + cells, reach - past) : min(cells, roofLeft);
#if RELIEF_CLAMP
    // No station lies before the border.
    gap = position.x < 0.0 ? 0.0 : gap;
#endif
    cells = gap > 0.0 ? cells : 0.0;

    walk.t += cells * perCell;
    walk.span = cells < RELIEF_SHORT_STEP ? 1.0 : 2.0;
    walk.steps = reliefStepsTaken(walk);
}

// Chooses between the next cell and more skipping. A cone is of no use to a ray that is down among the bumps, or about to land.
void reliefResume(inout ReliefWalk walk, ReliefWalk before, ReliefGap gap) {
    float s = walk.t - before.t;
    float fall = -walk.delta.z * min(walk.inverseSpeed.x, walk.inverseSpeed.y);
    walk.span = (gap.a * s + gap.b) * s + gap.c < 3.0 * fall + 2.0 * gap.roughness ? 1.0 : 2.0;
}
#endif
