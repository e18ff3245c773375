#include "exact-walk.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
#if RELIEF_BEAMS
// ---- Skipping empty space with baked beams. A beam is a narrow bundle of rays, and its texel bounds the surface under them.
//
// Rays are sorted into eight octants by direction. Mirrored and transposed into its octant's frame, a ray runs along +x and
// drifts toward +y by at most as much. A beam starts at every fourth column, and holds the rays that pass one opening:
//
//     from above                                    from the side
//
//                    _.-'                                                   _.-'  cone: rises by B^2 a cell
//     ---------|-.-'------  rays                                    G   _.-'
//          _.-'|                                     R     __..--''o-'
//      _.-'    opening, 2 cells wide                 o--''   roof
//     0        2  columns                            0             5  columns
//
// The surface stays under the roof and the cone. R, G and B are the texel's channels, and heights are fractions of the range.

// In cells. These are fixed by the baked map's format.
#define RELIEF_BEAM_SPACING 4.0
#define RELIEF_OPENING_WIDTH 2.0
#define RELIEF_OPENING_COLUMN 2.0
#define RELIEF_ROOF_LENGTH 5.0
// The most skips, and then cells, that a ray takes in one round. The rest of its wave waits meanwhile, so a long run costs
// them all. Without gather a cell takes four fetches, so fewer are solved.
#define RELIEF_SKIPS_PER_ROUND 6
#define RELIEF_CELLS_PER_ROUND (RELIEF_GATHER == 0 ? 4 : 6)

// A ray's line in its octant's frame, in widths of the map. It holds nothing that is cheap to derive, to save registers.
struct ReliefSkipper {
    bool alongV;      // the major axis is v, so the frame is transposed
    ivec2 firstTexel; // of the octant's part of the skip map
    vec2 origin;      // y lags behind, so that at the time of a roof's end it gives the ray's y at that beam's opening
    vec2 velocity;
};

// The skip map holds the octants like this, by major axis and by the signs of the ray's u and v:
//
//     | u++ | u-+ | u+- | u-- |    two quarters high
//     |    v++    |    v-+    |
//     |    v+-    |    v--    |
ivec2 reliefOctantTexel(ReliefSurface surface, bool alongV, bool backwardU, bool backwardV) {
    float column = backwardU ? 1.0 : 0.0;
    float row = backwardV ? 3.0 : 2.0;
    vec2 quarters = alongV ? vec2(column + column, row) : vec2(column + 2.0 * row - 4.0, 0.0);
    return ivec2(ceil(0.25 * surface.size) * quarters);
}

ReliefSkipper reliefBeginSkipping(ReliefSurface surface, ReliefSegment segment, ReliefWalk walk) {
    ReliefSkipper skipper;
    vec2 speed = abs(walk.velocity.xy);
    skipper.alongV = speed.y > speed.x;
    bool backwardU = walk.velocity.x < 0.0;
    bool backwardV = walk.velocity.y < 0.0;
    skipper.firstTexel = reliefOctantTexel(surface, skipper.alongV, backwardU, backwardV);

    // Columns are counted from the centre of the first texel, which after mirroring is the map's last.
    vec2 uv = segment.start.xy;
    vec2 mirrored = vec2(backwardU ? 1.0 - uv.x : uv.x, backwardV ? 1.0 - uv.y : uv.y);
    vec2 position = mirrored - 0.5 / surface.size;
    skipper.origin = skipper.alongV ? position.yx : position;
    skipper.velocity = abs(skipper.alongV ? segment.delta.yx : segment.delta.xy);
    float openingToRoofEnd = (RELIEF_ROOF_LENGTH - RELIEF_OPENING_COLUMN) * reliefCellTime(walk);
    skipper.origin.y -= openingToRoofEnd * skipper.velocity.y;
    return skipper;
}

// Brings a coordinate into 0 to 1, as the sampler would.
float reliefWrapCoordinate(float coordinate) {
#if RELIEF_CLAMP
    return clamp(coordinate, 0.0, 1.0);
#else
    return fract(coordinate);
#endif
}

// Moves on towards a cell that the ray may touch, or past its end. A ray that clears a roof goes on until it meets the cone:
//
//     ray(s)  = G + gapAtEnd + velocity.z s        at a time s after the roof's end
//     cone(s) = G + B^2 coneScale s
//     s       = gapAtEnd / (B^2 coneScale - velocity.z)
void reliefSkip(ReliefSurface surface, inout ReliefWalk walk, inout ReliefSkipper skipper) {
    // Heights here are byte sums above the lowest texel.
    float rangeHeight = (surface.range.y - surface.range.x) * reliefByteSumScale(surface);
    float startHeight = walk.start.z - RELIEF_CLEARANCE - surface.range.x * reliefByteSumScale(surface);
    float coneScale = max(abs(walk.velocity.x), abs(walk.velocity.y)) * rangeHeight;
    float roofTime = RELIEF_ROOF_LENGTH * reliefCellTime(walk);
    float riseOverRoof = roofTime * walk.velocity.z;
    // Slightly under the true numbers, so that the map's far edge rounds into its last beam.
    vec2 beamsPerCell = vec2(1.0 / RELIEF_BEAM_SPACING, 1.0 / RELIEF_OPENING_WIDTH) * (1.0 - 0.5 * RELIEF_ROUNDING);
    vec2 beamCounts = (skipper.alongV ? surface.size.yx : surface.size) * beamsPerCell;

    // The ray's height over the latest roof: where the ray is, and at the roof's end.
    float gap = 0.0;
    float gapAtEnd = 0.0;
    float roofEnd = 0.0;
    int skips = 0;
    while (true) {
        RELIEF_VISIT(reliefWalkPoint(surface, walk));
        float section = reliefWrapCoordinate(skipper.origin.x + walk.t * skipper.velocity.x) * beamCounts.x;
        float roofAhead = 1.0 - fract(section) * (RELIEF_BEAM_SPACING / RELIEF_ROOF_LENGTH); // as a fraction of its length
        roofEnd = walk.t + roofAhead * roofTime;
        float opening = reliefWrapCoordinate(skipper.origin.y + roofEnd * skipper.velocity.y) * beamCounts.y;
        ivec2 beam = ivec2(vec2(section, opening));
        vec4 bound = reliefSkipTexel(surface, skipper.firstTexel + (skipper.alongV ? beam.yx : beam));
        walk.fetches += 1;
        skips += 1;

        float heightOverG = startHeight + walk.t * walk.velocity.z - rangeHeight * bound.g;
        gap = heightOverG + (bound.g - bound.r) * roofAhead * rangeHeight;
        gapAtEnd = heightOverG + roofAhead * riseOverRoof;
        if (min(gap, gapAtEnd) <= 0.0) {
            break;
        }
        // A ray that rises faster than the cone never meets it. The floor on its closing speed takes it past its end instead.
        float closingSpeed = bound.b * bound.b * coneScale - walk.velocity.z;
        closingSpeed = walk.mustHit ? closingSpeed : max(closingSpeed, (1.0 / RELIEF_MAX_DURATION) * gapAtEnd);
        walk.t = roofEnd + gapAtEnd / closingSpeed;
        if (skips == RELIEF_SKIPS_PER_ROUND || reliefHasEnded(walk)) {
            break;
        }
    }

    // A ray that stopped above a roof that it is going to cross moves on to the crossing.
    bool crossesRoof = gap > 0.0 && gapAtEnd <= 0.0;
    walk.t += crossesRoof ? (roofEnd - walk.t) * gap / (gap - gapAtEnd) : 0.0;
}
#endif
#endif
