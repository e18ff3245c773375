
// ---- True silhouettes: the relief inside the shell of prisms between a mesh and its offsets along the vertex normals
// (Hirche et al. 2004; Dachsbacher and Tatarchuk 2007). A prism maps barycentrics b and height h to
//     S(b, h) = P(b) + (h - level) * depth * D(b),
// so a straight ray is a curve in (b, h). One fragment follows that curve from prism to prism in chords, and gives each chord
// to the plain search. Each chord begins where the last one ended, so no ray can slip between two prisms.

// 1 when a mesh may have hard edges, whose vertices carry more data.
#ifndef RELIEF_SHELL_CREASES
#define RELIEF_SHELL_CREASES 0
#endif
// How far a chord may stray from the curve, in texels.
#define RELIEF_SHELL_TOLERANCE 0.2
#define RELIEF_SHELL_MAX_PIECES 512

// Float RGBA, 1024 texels a row, read by index. Two texels a face: its vertices' texel indices, and 1 if the mesh has no
// creases; then, for the edge opposite each vertex, 4 * neighbour + the neighbour's edge, or -1. Two texels a vertex: (P, u),
// (D, v); with creases also (the drift of uv over a metre of offset, 0, 0) and (normal, 0).
uniform sampler2D reliefShellMap;

vec4 reliefShellTexel(int index) {
    return texelFetch(reliefShellMap, ivec2(index & 1023, index >> 10), 0);
}

// Each quantity is its value at the first vertex, and its change along the two edges from there.
struct ReliefPrism {
    vec3 p0; vec3 p1; vec3 p2;
    vec3 d0; vec3 d1; vec3 d2;
    vec4 t0; vec4 t1; vec4 t2; // uv, and its drift
    vec4 vertices;             // the face's first texel
};

ReliefPrism reliefPrism(int face) {
    ReliefPrism prism;
    prism.vertices = reliefShellTexel(2 * face);
    ivec3 v = ivec3(prism.vertices.xyz);
    vec4 p0 = reliefShellTexel(v.x);
    vec4 d0 = reliefShellTexel(v.x + 1);
    vec4 p1 = reliefShellTexel(v.y) - p0;
    vec4 d1 = reliefShellTexel(v.y + 1) - d0;
    vec4 p2 = reliefShellTexel(v.z) - p0;
    vec4 d2 = reliefShellTexel(v.z + 1) - d0;
    prism.p0 = p0.xyz;
    prism.p1 = p1.xyz;
    prism.p2 = p2.xyz;
    prism.d0 = d0.xyz;
    prism.d1 = d1.xyz;
    prism.d2 = d2.xyz;
    prism.t0 = vec4(p0.w, d0.w, 0.0, 0.0);
    prism.t1 = vec4(p1.w, d1.w, 0.0, 0.0);
    prism.t2 = vec4(p2.w, d2.w, 0.0, 0.0);
#if RELIEF_SHELL_CREASES
    if (prism.vertices.w == 0.0) {
        prism.t0.zw = reliefShellTexel(v.x + 2).xy;
        prism.t1.zw = reliefShellTexel(v.y + 2).xy - prism.t0.zw;
        prism.t2.zw = reliefShellTexel(v.z + 2).xy - prism.t0.zw;
    }
#endif
    return prism;
}

// A place in a prism is (b1, b2, height).
vec3 reliefPrismPosition(ReliefPrism prism, vec3 place) {
    float offset = (place.z - reliefLevel) * reliefDepth;
    return prism.p0 + offset * prism.d0 + place.x * (prism.p1 + offset * prism.d1) + place.y * (prism.p2 + offset * prism.d2);
}

// At a hard edge D leans to close the corner. The drift undoes the lean, so each face's relief stands upright and is cut
// by the mitre, as tiles are.
vec3 reliefPrismUvh(ReliefPrism prism, vec3 place) {
    vec4 t = prism.t0 + place.x * prism.t1 + place.y * prism.t2;
    return vec3(t.xy + t.zw * ((place.z - reliefLevel) * reliefDepth), place.z);
}

// The place just above the surface at the same uv, from which a shadow ray starts.
vec3 reliefPrismAbove(ReliefPrism prism, vec3 place) {
    vec2 uv = reliefPrismUvh(prism, place).xy;
    place.z = reliefSurface(uv) + 1e-3;
#if RELIEF_SHELL_CREASES
    // The new height has drifted off that uv; Cramer's rule finds the way back.
    float offset = (place.z - reliefLevel) * reliefDepth;
    vec2 a = prism.t1.xy + prism.t1.zw * offset;
    vec2 b = prism.t2.xy + prism.t2.zw * offset;
    vec2 back = uv - reliefPrismUvh(prism, place).xy;
    float area = a.x * b.y - a.y * b.x;
    place.xy += vec2(back.x * b.y - back.y * b.x, a.x * back.y - a.y * back.x) * (abs(area) > 1e-20 ? 1.0 / area : 0.0);
#endif
    return place;
}

// A pixel's side, laid on the surface. At the outline the eye sees the relief's flanks, so the stretch is capped.
vec3 reliefLayPixel(vec3 normal, vec3 direction, vec3 pixel) {
    return pixel - direction * (dot(normal, pixel) / min(dot(normal, direction), -0.3));
}

// How uv changes across a pixel's side: the gradient with which to read the material's maps.
vec2 reliefPixelStep(ReliefFrame frame, vec3 direction, vec3 pixel) {
    return reliefVelocity(frame, reliefLayPixel(frame.normal, direction, pixel)).xy;
}

// The frame at a place, for shading and soft shadows. pixelX and pixelY are a pixel's sides there, across the ray.
ReliefFrame reliefPrismFrame(ReliefPrism prism, vec3 place, vec3 direction, vec3 pixelX, vec3 pixelY) {
#if RELIEF_SHELL_CREASES
    ivec3 v = ivec3(prism.vertices.xyz + (3.0 - 2.0 * prism.vertices.w));
    vec3 normal = (1.0 - place.x - place.y) * reliefShellTexel(v.x).xyz
        + place.x * reliefShellTexel(v.y).xyz + place.y * reliefShellTexel(v.z).xyz;
#else
    vec3 normal = prism.d0 + place.x * prism.d1 + place.y * prism.d2;
#endif
    normal *= inversesqrt(max(dot(normal, normal), 1e-20));
    ReliefFrame base = reliefFrameFromDerivatives(prism.t0.xy, normal, prism.p1, prism.p2, prism.t1.xy, prism.t2.xy);
    ReliefFrame frame = reliefFrame(reliefPrismUvh(prism, place).xy, normal, base.gradientU, base.gradientV,
        reliefLayPixel(normal, direction, pixelX), reliefLayPixel(normal, direction, pixelY));
    // An outline that faded would move.
    frame.strength = 1.0;
    return frame;
}

// How far the surface may be taken for its tangent plane: until it has dropped away by a twentieth of the relief.
float reliefPrismFlatReach(ReliefPrism prism) {
    float curvature = sqrt(max(dot(prism.d1, prism.d1) / dot(prism.p1, prism.p1), dot(prism.d2, prism.d2) / dot(prism.p2, prism.p2)));
    return sqrt(0.1 * (reliefRange.y - reliefRange.x) * reliefDepth / max(curvature, 1e-9));
}

// The outward normal of the prism's side or bottom that is nearest to a place.
vec3 reliefPrismSide(ReliefPrism prism, vec3 place) {
    float offset = (place.z - reliefLevel) * reliefDepth;
    vec3 a = prism.p1 + offset * prism.d1;
    vec3 b = prism.p2 + offset * prism.d2;
    vec3 d = prism.d0 + place.x * prism.d1 + place.y * prism.d2;
    float b0 = 1.0 - place.x - place.y;
    float least = min(b0, min(place.x, place.y));
    vec3 side = cross(least == b0 ? b - a : (least == place.x ? -b : a), d);
    side = least > 1e-3 || place.z < reliefRange.x - 8e-4 ? -d : side;
    return side * inversesqrt(max(dot(side, side), 1e-30));
}

// The hull is drawn to start rays. Each of its vertices is a code: 8 * face + 4 on top + the vertex's index in the face.
vec3 reliefHullPlace(int code) {
    // The floor lies a little under the lowest texel, so that a flat map still has sides and a bottom.
    return vec3((code & 3) == 1 ? 1.0 : 0.0, (code & 3) == 2 ? 1.0 : 0.0, (code & 4) != 0 ? reliefRange.y : reliefRange.x - 1e-3);
}

// Read from the vertex itself, so that the faces which share it agree to the last bit.
vec3 reliefHullPosition(int code) {
    vec3 place = reliefHullPlace(code);
    int vertex = int(dot(reliefShellTexel(2 * (code >> 3)).xyz, vec3(1.0 - place.x - place.y, place.xy)));
    return reliefShellTexel(vertex).xyz + reliefShellTexel(vertex + 1).xyz * ((place.z - reliefLevel) * reliefDepth);
}

struct ReliefShellHit {
    int face;
    vec3 place;
    float travel; // metres from the ray's origin
    bool found;
    bool side;    // the ray struck the cut side of the relief, at an open edge or a seam: see reliefPrismSide
    int fetches;
};

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// Follows the ray from `origin`, which lies at `place` in the prism of `face`, until it hits or leaves the shell.
// The relief counts only between the two travels.
ReliefShellHit reliefShellTraceBetween(int face, vec3 place, vec3 origin, vec3 direction, float minTravel, float maxTravel) {
    // The pieces are searched at full detail, in the whole map.
    ReliefFrame whole;
    whole.limits = vec4(0.0, 0.0, 1.0, 1.0);
    whole.mip = 0.0;
    whole.filtered = 0.0;

    ReliefShellHit hit;
    hit.face = face;
    // Interpolation may put the start a hair outside the shell, where a first chord of no length would end the walk.
    hit.place = vec3(place.xy, clamp(place.z, reliefRange.x - 9e-4, reliefRange.y));
    hit.travel = 0.0;
    hit.found = false;
    hit.side = false;
    hit.fetches = 0;
    vec3 entry = vec3(0.0, 0.0, 0.0); // 1 at the barycentric whose edge was just crossed
    float facing = 1.0;
    bool inside = true;
    int piece = 0;
    do {
        ReliefPrism prism = reliefPrism(hit.face);
        vec3 here = hit.place;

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
        vec3 stray = origin + hit.travel * direction - reliefPrismPosition(prism, here);
        vec3 velocity = vec3(dot(row1, direction), dot(row2, direction), dot(row3, direction));
        vec3 bend = (velocity.x * prism.d1 + velocity.y * prism.d2) * (velocity.z * reliefDepth);

        // The chord ends a little past the prism's wall, or sooner if it would stray by |bend| s^2 / 4 too far.
        float texels = abs(prism.t1.x * prism.t2.y - prism.t1.y * prism.t2.x) * reliefSize.x * reliefSize.y;
        float texel = min(sqrt(length(up) / max(texels, 1e-9)), 0.05 * reliefDepth);
        vec4 room = vec4(1.0 - here.x - here.y, here.xy, velocity.z > 0.0 ? reliefRange.y - here.z : here.z - reliefRange.x);
        vec4 closing = vec4(velocity.x + velocity.y, -velocity.xy, abs(velocity.z));
        vec4 times = (max(room, 0.0) + 1e-6) / max(closing, 1e-9);
        float s = 1.1 * min(min(times.x, times.y), min(times.z, times.w)) + texel;
        s = min(s, sqrt(4.0 * RELIEF_SHELL_TOLERANCE * texel / max(length(bend), 1e-12)));
        bool early = hit.travel < minTravel;
        s = min(s, (early ? minTravel + 1e-5 : maxTravel) - hit.travel);
        vec3 correction = stray - bend * (s * s);
        vec3 there = here + velocity * s + vec3(dot(row1, correction), dot(row2, correction), dot(row3, correction));

        // A ray along an edge could bounce between two prisms for ever, so it may not leave at once by the way it came.
        vec3 from = vec3(1.0 - here.x - here.y, here.xy);
        vec3 to = vec3(1.0 - there.x - there.y, there.xy);
        to -= entry * min(to, 0.0);
        to /= to.x + to.y + to.z;

        // Cut the chord at the first wall.
        vec3 cuts = max(from, 0.0) / max(from - to, 1e-20);
        cuts = vec3(to.x < 0.0 ? cuts.x : 2.0, to.y < 0.0 ? cuts.y : 2.0, to.z < 0.0 ? cuts.z : 2.0);
        float cut = min(min(cuts.x, cuts.y), cuts.z);
        float share = min(cut, 1.0);
        to = max(mix(from, to, share), 0.0);
        there = vec3(to.yz, mix(here.z, there.z, share));
        s *= share;

        vec3 start = reliefPrismUvh(prism, here);
        vec3 delta = reliefPrismUvh(prism, there) - start;
        float cosine = abs(velocity.z) * reliefDepth;
        float layers = reliefLayerCount(delta, cosine);
        if (reliefLayers.y > 0.0) {
            // This piece's share of the layers that a ray through the whole relief would take.
            layers = ceil(layers * s * max(cosine, 0.25) / (max(reliefRange.y - reliefRange.x, 1e-3) * reliefDepth));
        }
        ReliefHit found = reliefSearch(whole, start, delta, layers);
        hit.fetches += found.fetches + 8 + 3 * RELIEF_SHELL_CREASES;

        // Relief that is deeper than the mesh is thick turns its prisms inside out. A ray ends there, and leaves no hole.
        facing = piece == 0 ? volume : facing;
        piece++;
        if (volume * facing < 0.0 || piece == RELIEF_SHELL_MAX_PIECES) {
            found.found = true;
            found.t = 0.0;
        }
        if (found.found && !early && reliefKeeps(whole, found.uvh.xy)) {
            hit.found = true;
            hit.side = found.t == 0.0;
            hit.place = mix(here, there, found.t);
            hit.travel += s * found.t;
            inside = false;
        } else {
            hit.place = there;
            hit.travel += s;
            inside = (there.z <= reliefRange.y || there.z < here.z) && there.z >= reliefRange.x - 1e-3 && hit.travel < maxTravel;
            entry = vec3(0.0, 0.0, 0.0);
            if (cut <= 1.0) {
                // The shared edge runs the other way in the neighbour, so its two weights change places.
                vec3 links = reliefShellTexel(2 * hit.face + 1).xyz;
                vec3 link = cut == cuts.x ? vec3(links.x, to.zy) : (cut == cuts.y ? vec3(links.y, to.xz) : vec3(links.z, to.yx));
                int code = int(max(link.x, 0.0));
                int edge = code & 3;
                entry = vec3(edge == 0 ? 1.0 : 0.0, edge == 1 ? 1.0 : 0.0, edge == 2 ? 1.0 : 0.0);
                hit.place.xy = (edge == 0 ? link.yz : (edge == 1 ? vec2(0.0, link.y) : vec2(link.z, 0.0))) / max(link.y + link.z, 1e-20);
                hit.face = code >> 2;
                inside = inside && link.x >= 0.0;
            }
        }
    } while (inside && piece < RELIEF_SHELL_MAX_PIECES);

    // A piece also hits at its very start where the last one ended on the surface; a side has relief above it.
    if (hit.side) {
        vec3 uvh = reliefPrismUvh(reliefPrism(hit.face), hit.place);
        hit.side = reliefSurface(uvh.xy) - uvh.z > 5e-4;
    }
    return hit;
}

ReliefShellHit reliefShellTrace(int face, vec3 place, vec3 origin, vec3 direction, float maxTravel) {
    return reliefShellTraceBetween(face, place, origin, direction, 0.0, maxTravel);
}
#endif
