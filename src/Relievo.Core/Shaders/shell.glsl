#include "shell-prism.glsl"

// ---- One fragment follows its ray's curve from prism to prism in chords, and gives each chord to the plain search. Each
// begins where the last one ended, so no ray can slip between two prisms.

// How far a chord may stray from the curve, in texels.
#define RELIEF_SHELL_TOLERANCE 0.2
#define RELIEF_SHELL_MAX_PIECES 512

struct ReliefShellHit {
    int face;
    vec3 place;
    float travel; // metres from the ray's origin
    bool found;
    bool side;    // the ray struck the cut side of the relief, at an open edge or a seam: see reliefPrismSide
    int fetches;
};

struct ReliefChord {
    vec3 end;     // a place
    float travel; // the metres of the ray that it stands for
    float cosine; // of the ray with the normal
    float volume; // the determinant of S's Jacobian, whose sign changes where a prism is inside out
};

// The chord from `here`, which stands for the ray's point `position`.
ReliefChord reliefPrismChord(ReliefPrism prism, vec3 here, vec3 position, vec3 direction, float longest) {
    // The columns of S's Jacobian, and the rows of its inverse.
    float offset = (here.z - reliefLevel) * reliefDepth;
    vec3 a = prism.p1 + offset * prism.d1;
    vec3 b = prism.p2 + offset * prism.d2;
    vec3 c = (prism.d0 + here.x * prism.d1 + here.y * prism.d2) * reliefDepth;
    vec3 up = cross(a, b);
    float volume = dot(up, c);
    float scale = 1.0 / (abs(volume) > 1e-30 ? volume : 1e-30);
    vec3 row1 = cross(b, c) * scale;
    vec3 row2 = cross(c, a) * scale;
    vec3 row3 = up * scale;

    // The curve to second order. `stray` is a Newton step back on to the ray, so errors do not add up along it.
    vec3 stray = position - reliefPrismPosition(prism, here);
    vec3 velocity = vec3(dot(row1, direction), dot(row2, direction), dot(row3, direction));
    vec3 bend = (velocity.x * prism.d1 + velocity.y * prism.d2) * (velocity.z * reliefDepth);

    // The chord ends a little past the prism's wall, or sooner if it would stray by |bend| s^2 / 4 too far.
    float texels = abs(prism.t1.x * prism.t2.y - prism.t1.y * prism.t2.x) * reliefSize.x * reliefSize.y;
    float texel = min(sqrt(length(up) / max(texels, 1e-9)), 0.05 * reliefDepth);
    vec4 room = vec4(1.0 - here.x - here.y, here.xy, velocity.z > 0.0 ? reliefRange.y - here.z : here.z - reliefRange.x);
    vec4 closing = vec4(velocity.x + velocity.y, -velocity.xy, abs(velocity.z));
    vec4 times = (max(room, 0.0) + 1e-6) / max(closing, 1e-9);
    float s = 1.1 * min(min(times.x, times.y), min(times.z, times.w)) + texel;
    s = min(min(s, longest), sqrt(4.0 * RELIEF_SHELL_TOLERANCE * texel / max(length(bend), 1e-12)));
    vec3 correction = stray - bend * (s * s);

    ReliefChord chord;
    chord.end = here + velocity * s + vec3(dot(row1, correction), dot(row2, correction), dot(row3, correction));
    chord.travel = s;
    chord.cosine = abs(velocity.z) * reliefDepth;
    chord.volume = volume;
    return chord;
}

// Cuts a chord at the prism's first wall. Returns the edge under that wall, or -1 if the chord stays inside.
int reliefCutChord(inout ReliefChord chord, vec3 here, int entered) {
    vec3 from = vec3(1.0 - here.x - here.y, here.xy);
    vec3 to = vec3(1.0 - chord.end.x - chord.end.y, chord.end.xy);

    // A ray along an edge could bounce between two prisms for ever, so it may not leave at once by the way it came.
    to -= vec3(entered == 0 ? 1.0 : 0.0, entered == 1 ? 1.0 : 0.0, entered == 2 ? 1.0 : 0.0) * min(to, 0.0);
    to /= to.x + to.y + to.z;

    vec3 cuts = max(from, 0.0) / max(from - to, 1e-20);
    cuts = vec3(to.x < 0.0 ? cuts.x : 2.0, to.y < 0.0 ? cuts.y : 2.0, to.z < 0.0 ? cuts.z : 2.0);
    float cut = min(min(cuts.x, cuts.y), cuts.z);
    float share = min(cut, 1.0);
    chord.end = vec3(max(mix(from, to, share), 0.0).yz, mix(here.z, chord.end.z, share));
    chord.travel *= share;
    return cut > 1.0 ? -1 : (cut == cuts.x ? 0 : (cut == cuts.y ? 1 : 2));
}

// Carries a place on an edge into the neighbouring prism. Returns the neighbour's edge, or -1 if there is no neighbour.
int reliefCrossEdge(inout ReliefShellHit hit, int edge) {
    // The shared edge runs the other way in the neighbour, so its two weights change places.
    vec3 links = reliefShellTexel(2 * hit.face + 1).xyz;
    vec3 b = vec3(max(1.0 - hit.place.x - hit.place.y, 0.0), hit.place.xy);
    vec3 link = edge == 0 ? vec3(links.x, b.zy) : (edge == 1 ? vec3(links.y, b.xz) : vec3(links.z, b.yx));
    int code = int(max(link.x, 0.0));
    int entered = code & 3;
    vec2 weights = link.yz / max(link.y + link.z, 1e-20);
    hit.place.xy = entered == 0 ? weights : (entered == 1 ? vec2(0.0, weights.x) : vec2(weights.y, 0.0));
    hit.face = code >> 2;
    return link.x >= 0.0 ? entered : -1;
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// Searches a chord at full detail, in the whole map.
ReliefHit reliefSearchChord(ReliefPrism prism, vec3 here, ReliefChord chord) {
    ReliefSurface whole = reliefWholeSurface();
    vec3 start = reliefPrismUvh(prism, here);
    vec3 delta = reliefPrismUvh(prism, chord.end) - start;
    float layers = reliefLayerCount(whole, delta, chord.cosine);
    if (reliefLayers.y > 0.0) {
        // This piece's share of the layers that a ray through the whole relief would take.
        float thickness = max(reliefRange.y - reliefRange.x, 1e-3) * reliefDepth;
        layers = ceil(layers * chord.travel * max(chord.cosine, 0.25) / thickness);
    }
    ReliefHit hit = reliefSearch(whole, ReliefSegment(vec3(reliefInTile(start.xy), start.z), delta, false), layers);
    hit.found = hit.found && reliefKeeps(whole, start.xy + delta.xy * hit.t);
    return hit;
}

// Follows the ray from `origin`, which lies at `place` in the prism of `face`, until it hits or leaves the shell.
// The relief counts only between the two travels.
ReliefShellHit reliefShellTraceBetween(int face, vec3 place, vec3 origin, vec3 direction, float minTravel, float maxTravel) {
    // Interpolation may put the start a hair outside the shell, where a first chord of no length would end the walk.
    place.z = clamp(place.z, reliefRange.x - 9e-4, reliefRange.y);
    ReliefShellHit hit = ReliefShellHit(face, place, 0.0, false, false, 0);
    int entered = -1;
    int pieces = 0;
    float facing = 1.0;
    bool inside = true;
    do {
        ReliefPrism prism = reliefPrism(hit.face);
        vec3 here = hit.place;
        bool early = hit.travel < minTravel;
        float longest = (early ? minTravel + 1e-5 : maxTravel) - hit.travel;
        ReliefChord chord = reliefPrismChord(prism, here, origin + hit.travel * direction, direction, longest);
        int edge = reliefCutChord(chord, here, entered);
        ReliefHit piece = reliefSearchChord(prism, here, chord);
        hit.fetches += piece.fetches + 8 + 3 * RELIEF_SHELL_CREASES;

        // Relief that is deeper than the mesh is thick turns its prisms inside out. A ray ends there, and leaves no hole.
        facing = pieces == 0 ? chord.volume : facing;
        pieces++;
        bool stuck = chord.volume * facing < 0.0 || pieces == RELIEF_SHELL_MAX_PIECES;
        hit.found = (piece.found || stuck) && !early;
        float share = hit.found ? (stuck ? 0.0 : piece.t) : 1.0;
        hit.side = hit.found && share == 0.0;
        hit.place = hit.found ? mix(here, chord.end, share) : chord.end;
        hit.travel += chord.travel * share;

        bool risen = chord.end.z > reliefRange.y && chord.end.z >= here.z;
        inside = !hit.found && !risen && chord.end.z >= reliefRange.x - 1e-3 && hit.travel < maxTravel;
        entered = -1;
        if (inside && edge >= 0) {
            entered = reliefCrossEdge(hit, edge);
            inside = entered >= 0;
        }
    } while (inside && pieces < RELIEF_SHELL_MAX_PIECES);

    // A piece also hits at its very start where the last one ended on the surface; a side has relief above it.
    if (hit.side) {
#if RELIEF_NEAREST
        hit.place = reliefPrismWithin(hit.place);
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
