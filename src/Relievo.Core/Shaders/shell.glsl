#include "shell-prism.glsl"

// ---- One fragment follows its ray's curve from prism to prism in straight chords, and gives each chord to the plain search.
// Each chord begins where the last one ended, so no ray can slip between two prisms. Edge i of a face is opposite its vertex i.

// How far a chord may stray from the curve, in texels.
#define RELIEF_SHELL_TOLERANCE 0.2
// This ends the walk on any input.
#define RELIEF_SHELL_MAX_CHORDS 512
// The distance to a prism's wall is known only to first order, so a chord is aimed this much further and then cut there.
#define RELIEF_CHORD_OVERSHOOT 1.1
// A ray starts no further under the lowest texel than this, which is just above the shell's floor.
#define RELIEF_SHELL_LOWEST_START 9e-4
// The fetches of the mesh for each chord: two for the face, and two or three for each vertex.
#define RELIEF_PRISM_FETCHES (8 + 3 * RELIEF_SHELL_CREASES)

struct ReliefShellHit {
    int face;
    vec3 place;
    float travel; // metres from the ray's origin
    bool found;
    bool side;    // the ray struck the cut side of the relief, at an open edge or a seam: see reliefPrismWallNormal
    int fetches;
};

struct ReliefChord {
    vec3 end;     // a place
    float travel; // the metres of the ray that it stands for
    float cosine; // of the ray with the normal
    float volume; // the determinant of S's Jacobian, whose sign changes where a prism is inside out
};

// The chord from the place `start`, which stands for the ray's point `position`. With J the Jacobian of S, the ray's curve at s
// metres on is, to second order:
//
//     velocity = J^-1 direction
//     S(start + velocity s) = S(start) + direction s + bend s^2,    bend = (velocity.x d1 + velocity.y d2) velocity.z depth
//     place(s) = start + velocity s + J^-1 (position - S(start) - bend s^2)
//
// The term position - S(start) is a Newton step back on to the ray, so that the chords' errors do not add up.
ReliefChord reliefPrismChord(ReliefPrism prism, vec3 start, vec3 position, vec3 direction, float maxTravel) {
    // The columns of J, and the rows of its inverse.
    float offset = reliefShellOffset(start.z);
    vec3 column1 = prism.p1 + offset * prism.d1;
    vec3 column2 = prism.p2 + offset * prism.d2;
    vec3 column3 = reliefPrismDirection(prism, start) * reliefDepth;
    vec3 faceNormal = cross(column1, column2);
    float volume = dot(faceNormal, column3);
    float perVolume = 1.0 / (abs(volume) > RELIEF_TINY ? volume : RELIEF_TINY);
    vec3 row1 = cross(column2, column3) * perVolume;
    vec3 row2 = cross(column3, column1) * perVolume;
    vec3 row3 = faceNormal * perVolume;

    vec3 error = position - reliefPrismPosition(prism, start);
    vec3 velocity = vec3(dot(row1, direction), dot(row2, direction), dot(row3, direction));
    vec3 bend = (velocity.x * prism.d1 + velocity.y * prism.d2) * (velocity.z * reliefDepth);

    // A texel's side in metres, from the triangle's areas in the world and in texels. Huge texels count as 5% of the depth.
    float texelArea = abs(reliefCross2(prism.uv1.xy, prism.uv2.xy)) * reliefSize.x * reliefSize.y;
    float texelSize = min(sqrt(length(faceNormal) / max(texelArea, 1e-9)), 0.05 * reliefDepth);

    // The chord ends a little past the first of the prism's three walls and its top or bottom.
    float toTopOrBottom = velocity.z > 0.0 ? reliefRange.y - start.z : start.z - reliefRange.x;
    vec4 gaps = vec4(reliefBarycentrics(start), toTopOrBottom);
    vec4 closingSpeeds = vec4(velocity.x + velocity.y, -velocity.xy, abs(velocity.z));
    float s = RELIEF_CHORD_OVERSHOOT * reliefMin4((max(gaps, 0.0) + 1e-6) / max(closingSpeeds, 1e-9)) + texelSize;
    // Its middle is |bend| s^2 / 4 from the curve, which may make it end sooner.
    s = min(min(s, maxTravel), sqrt(4.0 * RELIEF_SHELL_TOLERANCE * texelSize / max(length(bend), 1e-12)));
    vec3 correction = error - bend * (s * s);

    ReliefChord chord;
    chord.end = start + velocity * s + vec3(dot(row1, correction), dot(row2, correction), dot(row3, correction));
    chord.travel = s;
    chord.cosine = abs(velocity.z) * reliefDepth;
    chord.volume = volume;
    return chord;
}

// Cuts a chord at the prism's first wall. Returns the edge under that wall, or -1 if the chord stays inside.
int reliefCutChord(inout ReliefChord chord, vec3 start, int entryEdge) {
    vec3 first = reliefBarycentrics(start);
    vec3 last = reliefBarycentrics(chord.end);

    // A ray along an edge could bounce between two prisms for ever, so it may not leave at once by the way it came.
    vec3 isEntry = vec3(entryEdge == 0 ? 1.0 : 0.0, entryEdge == 1 ? 1.0 : 0.0, entryEdge == 2 ? 1.0 : 0.0);
    last -= isEntry * min(last, 0.0);
    last /= last.x + last.y + last.z;

    // The fraction of the chord at which each weight reaches 0, or 2 if it does not.
    vec3 cuts = max(first, 0.0) / max(first - last, 1e-20);
    cuts = vec3(last.x < 0.0 ? cuts.x : 2.0, last.y < 0.0 ? cuts.y : 2.0, last.z < 0.0 ? cuts.z : 2.0);
    float cut = reliefMin3(cuts);
    float kept = min(cut, 1.0);
    chord.end = vec3(max(mix(first, last, kept), 0.0).yz, mix(start.z, chord.end.z, kept));
    chord.travel *= kept;

    int edge = cut == cuts.y ? 1 : 2;
    edge = cut == cuts.x ? 0 : edge;
    return cut > 1.0 ? -1 : edge;
}

// Carries a place on an edge into the neighbouring prism. Returns the neighbour's edge, or -1 if there is no neighbour.
int reliefCrossEdge(inout ReliefShellHit hit, int edge) {
    vec3 links = reliefShellTexel(2 * hit.face + 1).xyz;
    vec3 b = vec3(max(1.0 - hit.place.x - hit.place.y, 0.0), hit.place.xy);

    // The shared edge runs the other way in the neighbour, so the weights of its two ends change places.
    float link = links.z;
    vec2 weights = b.yx;
    if (edge == 0) {
        link = links.x;
        weights = b.zy;
    } else if (edge == 1) {
        link = links.y;
        weights = b.xz;
    }
    weights /= max(weights.x + weights.y, 1e-20);

    int code = int(max(link, 0.0));
    int entryEdge = code & 3;
    hit.face = code >> 2;
    if (entryEdge == 0) {
        hit.place.xy = weights;
    } else if (entryEdge == 1) {
        hit.place.xy = vec2(0.0, weights.x);
    } else {
        hit.place.xy = vec2(weights.y, 0.0);
    }
    return link >= 0.0 ? entryEdge : -1;
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// Searches a chord at full detail, in the whole map.
ReliefHit reliefSearchChord(ReliefPrism prism, vec3 start, ReliefChord chord) {
    ReliefSurface surface = reliefWholeSurface();
    vec3 uvh = reliefPrismUvh(prism, start);
    vec3 delta = reliefPrismUvh(prism, chord.end) - uvh;
    float layers = reliefLayerCount(surface, delta, chord.cosine);
    if (reliefHasFixedLayers()) {
        // Those are for the whole thickness, of which this chord gets its part. A level chord counts as falling by one in four.
        float thickness = max(reliefRange.y - reliefRange.x, 1e-3) * reliefDepth;
        layers = ceil(layers * chord.travel * max(chord.cosine, 0.25) / thickness);
    }
    ReliefHit hit = reliefSearch(surface, ReliefSegment(vec3(reliefInTile(uvh.xy), uvh.z), delta, false), layers);
    hit.found = hit.found && reliefIsKept(surface, uvh.xy + delta.xy * hit.t);
    return hit;
}

// Follows the ray from `origin`, which lies at `place` in the prism of `face`, until it hits or leaves the shell.
// The relief counts only from minTravel to maxTravel, in metres along the ray.
ReliefShellHit reliefShellTraceBetween(int face, vec3 place, vec3 origin, vec3 direction, float minTravel, float maxTravel) {
    // Interpolation may put the start just outside the shell, where a first chord of no length would end the walk.
    place.z = clamp(place.z, reliefRange.x - RELIEF_SHELL_LOWEST_START, reliefRange.y);
    ReliefShellHit hit = ReliefShellHit(face, place, 0.0, false, false, 0);
    int entryEdge = -1;
    int chords = 0;
    float firstVolume = 1.0;
    bool inShell = true;
    do {
        ReliefPrism prism = reliefPrism(hit.face);
        vec3 start = hit.place;
        bool tooNear = hit.travel < minTravel;
        float travelLeft = (tooNear ? minTravel + 1e-5 : maxTravel) - hit.travel;
        ReliefChord chord = reliefPrismChord(prism, start, origin + hit.travel * direction, direction, travelLeft);
        int exitEdge = reliefCutChord(chord, start, entryEdge);
        ReliefHit chordHit = reliefSearchChord(prism, start, chord);
        hit.fetches += chordHit.fetches + RELIEF_PRISM_FETCHES;

        // Relief that is deeper than the mesh is thick turns its prisms inside out. A ray ends there, and leaves no hole.
        firstVolume = chords == 0 ? chord.volume : firstVolume;
        chords++;
        bool stuck = chord.volume * firstVolume < 0.0 || chords == RELIEF_SHELL_MAX_CHORDS;
        hit.found = (chordHit.found || stuck) && !tooNear;
        float hitFraction = stuck ? 0.0 : chordHit.t;
        float fraction = hit.found ? hitFraction : 1.0;
        hit.side = hit.found && fraction == 0.0;
        hit.place = hit.found ? mix(start, chord.end, fraction) : chord.end;
        hit.travel += chord.travel * fraction;

        bool leftByTop = chord.end.z > reliefRange.y && chord.end.z >= start.z;
        bool aboveFloor = chord.end.z >= reliefRange.x - RELIEF_SHELL_FLOOR;
        inShell = !hit.found && !leftByTop && aboveFloor && hit.travel < maxTravel;
        entryEdge = -1;
        if (inShell && exitEdge >= 0) {
            entryEdge = reliefCrossEdge(hit, exitEdge);
            inShell = entryEdge >= 0;
        }
    } while (inShell && chords < RELIEF_SHELL_MAX_CHORDS);

    // A chord also hits at its very start if the last one ended on the surface. Only a true cut side has relief above the hit.
    if (hit.side) {
#if RELIEF_NEAREST
        hit.place = reliefNudgeInward(hit.place);
#endif
        vec3 uvh = reliefPrismUvh(reliefPrism(hit.face), hit.place);
        hit.side = reliefPatch(reliefWholeSurface(), uvh.xy).z - uvh.z > reliefShellMargin() - 5e-4;
    }
    return hit;
}

ReliefShellHit reliefShellTrace(int face, vec3 place, vec3 origin, vec3 direction, float maxTravel) {
    return reliefShellTraceBetween(face, place, origin, direction, 0.0, maxTravel);
}
#endif
