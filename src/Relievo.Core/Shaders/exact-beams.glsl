#include "exact-walk.glsl"

#if RELIEF_TECHNIQUE == RELIEF_EXACT
#if RELIEF_BEAMS
// ---- Skipping over baked beams. Rays are sorted into eight octants. In an octant's own frame a ray runs along +x and drifts
// toward +y by at most as much. A beam begins at every fourth column, and holds the rays that cross one opening two columns on.
// Its pixel is a profile that the surface stays under: a roof from height R to height G, and from there a cone that rises by
// B * B a cell. Heights are shares of the range.
//
//                         G  ___...---  cone
//        R  ___...---''''o'''
//        o''    roof
//        0     2        5  columns
#define RELIEF_BEAM_SPACING 4.0
#define RELIEF_BEAM_OPENING 2.0
#define RELIEF_BEAM_WAIST 2.0
#define RELIEF_ROOF_LENGTH 5.0
// The most skips, and then cells, that a ray takes in a row. The rest of its wave waits meanwhile, so a long run costs them all.
#define RELIEF_SKIPS 6
#define RELIEF_RUN (RELIEF_GATHER == 0 ? 4 : 6)

// A ray's line in its octant's frame, in widths of the map. What is cheap to derive is not kept: registers are dear.
struct ReliefSkipper {
    bool alongV;
    ivec2 tile; // where the octant's pixels begin
    vec2 origin; // y is set back, so that at a roof's end it tells the place at the beam's opening
    vec2 velocity;
};

ReliefSkipper reliefBeginSkipping(ReliefSurface surface, ReliefSegment segment, ReliefWalk walk) {
    ReliefSkipper skipper;
    vec2 speed = abs(walk.velocity.xy);
    skipper.alongV = speed.y > speed.x;
    bool backwardU = walk.velocity.x < 0.0;
    bool backwardV = walk.velocity.y < 0.0;
    float u = backwardU ? 1.0 : 0.0;
    float v = backwardV ? 3.0 : 2.0;
    skipper.tile = ivec2(ceil(0.25 * surface.size) * (skipper.alongV ? vec2(u + u, v) : vec2(u + 2.0 * v - 4.0, 0.0)));

    // Mirrored, texel 0 is the map's last.
    vec2 uv = segment.start.xy;
    vec2 position = vec2(backwardU ? 1.0 - uv.x : uv.x, backwardV ? 1.0 - uv.y : uv.y) - 0.5 / surface.size;
    skipper.origin = skipper.alongV ? position.yx : position;
    skipper.velocity = abs(skipper.alongV ? segment.delta.yx : segment.delta.xy);
    skipper.origin.y -= (RELIEF_ROOF_LENGTH - RELIEF_BEAM_WAIST) * reliefCellTime(walk) * skipper.velocity.y;
    return skipper;
}

float reliefIntoMap(float position) {
#if RELIEF_CLAMP
    return clamp(position, 0.0, 1.0);
#else
    return fract(position);
#endif
}

// Moves on towards a cell that the ray may touch, or past its end.
void reliefSkip(ReliefSurface surface, inout ReliefWalk walk, inout ReliefSkipper skipper) {
    float span = (surface.range.y - surface.range.x) * reliefWhite(surface);
    float lift = walk.start.z - RELIEF_CLEARANCE - surface.range.x * reliefWhite(surface);
    float steepness = max(abs(walk.velocity.x), abs(walk.velocity.y)) * span;
    float roofTime = RELIEF_ROOF_LENGTH * reliefCellTime(walk);
    float roofRise = roofTime * walk.velocity.z;
    // A hair under, so that the map's far edge rounds into its last beam.
    vec2 counts = (skipper.alongV ? surface.size.yx : surface.size)
        * (vec2(1.0 / RELIEF_BEAM_SPACING, 1.0 / RELIEF_BEAM_OPENING) * (1.0 - 0.5 * RELIEF_ROUNDING));

    // How far the ray is over the last roof: here, and at its end.
    float gap = 0.0;
    float gapAtEnd = 0.0;
    float roofEnd = 0.0;
    int skips = 0;
    while (true) {
        RELIEF_VISIT(reliefWalkPoint(surface, walk));
        float along = reliefIntoMap(skipper.origin.x + walk.t * skipper.velocity.x) * counts.x;
        float left = 1.0 - fract(along) * (RELIEF_BEAM_SPACING / RELIEF_ROOF_LENGTH);
        roofEnd = walk.t + left * roofTime;
        ivec2 beam = ivec2(vec2(along, reliefIntoMap(skipper.origin.y + roofEnd * skipper.velocity.y) * counts.y));
        vec4 profile = reliefSkipTexel(surface, skipper.tile + (skipper.alongV ? beam.yx : beam));
        walk.fetches += 1;
        skips += 1;

        float overEnd = lift + walk.t * walk.velocity.z - span * profile.g;
        gap = overEnd + (profile.g - profile.r) * left * span;
        gapAtEnd = overEnd + left * roofRise;
        if (min(gap, gapAtEnd) <= 0.0) {
            break;
        }
        float closing = profile.b * profile.b * steepness - walk.velocity.z;
        walk.t = roofEnd + gapAtEnd / (walk.grounded ? closing : max(closing, 0.5 * gapAtEnd));
        if (skips == RELIEF_SKIPS || reliefHasEnded(walk)) {
            break;
        }
    }

    // Down to the roof, if the ray stopped above one.
    walk.t += gap > 0.0 && gapAtEnd <= 0.0 ? (roofEnd - walk.t) * gap / (gap - gapAtEnd) : 0.0;
}
#endif
#endif
