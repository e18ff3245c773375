
// ---- True silhouettes: the relief inside the shell of prisms between a mesh and its offsets along the vertex normals
// (Hirche et al. 2004; Dachsbacher and Tatarchuk 2007). A prism maps barycentrics b and height h to
//     S(b, h) = P(b) + (h - level) * depth * D(b),
// so a straight ray is a curve in (b, h).

// 1 when a mesh may have hard edges, whose vertices carry more data.
#ifndef RELIEF_SHELL_CREASES
#define RELIEF_SHELL_CREASES 0
#endif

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

#if RELIEF_NEAREST
// A place a hair nearer to the prism's middle. A mesh's edge often runs between two boxes, and only the inner one is there.
vec3 reliefPrismWithin(vec3 place) {
    return vec3(mix(place.xy, vec2(1.0 / 3.0, 1.0 / 3.0), 2e-4), place.z);
}
#endif

// A height that clears the searched surface from the true one. Only the exact search reads all 16 bits on every device.
float reliefShellMargin() {
    return RELIEF_TECHNIQUE == RELIEF_EXACT ? 1e-3 : 1e-3 + reliefQuantum(reliefWholeSurface());
}

// The place just above the surface at the same uv, from which a shadow ray starts.
vec3 reliefPrismAbove(ReliefPrism prism, vec3 place) {
    vec2 uv = reliefPrismUvh(prism, place).xy;
    place.z = reliefPatch(reliefWholeSurface(), uv).z + reliefShellMargin();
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
    ReliefSurface surface = reliefWholeSurface();
    ReliefFrame base = reliefFrameFromDerivatives(surface, prism.t0.xy, normal, prism.p1, prism.p2, prism.t1.xy, prism.t2.xy);
    ReliefFrame frame = reliefFrame(surface, reliefPrismUvh(prism, place).xy, normal, base.gradientU, base.gradientV,
        reliefLayPixel(normal, direction, pixelX), reliefLayPixel(normal, direction, pixelY),
        reliefPixelStep(base, direction, pixelX), reliefPixelStep(base, direction, pixelY));
    // An outline that faded would move.
    frame.strength = 1.0;
    return frame;
}

// How far the surface may be taken for its tangent plane: until it has dropped away by a twentieth of the relief.
float reliefPrismFlatReach(ReliefPrism prism) {
    float curvature =
        sqrt(max(dot(prism.d1, prism.d1) / dot(prism.p1, prism.p1), dot(prism.d2, prism.d2) / dot(prism.p2, prism.p2)));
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
