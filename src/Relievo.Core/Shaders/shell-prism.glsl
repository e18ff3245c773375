
// ---- True silhouettes: the relief inside the shell between a mesh and its offsets along the vertex normals (Hirche et al. 2004;
// Dachsbacher and Tatarchuk 2007). Each triangle makes a prism. A "place" in it is (b1, b2, height), with barycentrics b:
//
//         .-----------.   height = top          offset(h) = (h - level) depth
//          \         /                          S(b, h)   = P(b) + offset(h) D(b)
//        D  o-------o     the mesh, P
//            \     /                            P and D are linear in b. S has products of b and h, so a straight ray
//             '---'       height = bottom       in the world is a curve in (b, h).

// 1 when a mesh may have hard edges, whose vertices carry more data.
#ifndef RELIEF_SHELL_CREASES
#define RELIEF_SHELL_CREASES 0
#endif

// The shell's floor lies this much of a height under the lowest texel, so that a flat map still has sides and a bottom.
#define RELIEF_SHELL_FLOOR 1e-3
// A place further under the lowest texel than this is on that floor.
#define RELIEF_SHELL_ON_FLOOR 8e-4

// The mesh as float RGBA, 1024 texels a row, read by index:
//
//     a face      (the texel indices of its three vertices, 1 if the mesh has no creases)
//                 (for the edge opposite each vertex: 4 * the neighbouring face + that face's edge, or -1)
//     a vertex    (P, u)
//                 (D, v)
//                 (the drift of uv over a metre of offset, 0, 0)    with creases only
//                 (normal, 0)                                       with creases only
uniform sampler2D reliefShellMap;

vec4 reliefShellTexel(int index) {
    return texelFetch(reliefShellMap, ivec2(index & 1023, index >> 10), 0);
}

// Each quantity is given by its value at the first vertex (0), and its change along the two edges from there (1 and 2).
struct ReliefPrism {
    vec3 p0;
    vec3 p1;
    vec3 p2;
    vec3 d0;
    vec3 d1;
    vec3 d2;
    vec4 uv0; // uv, and its drift
    vec4 uv1;
    vec4 uv2;
    vec4 vertices; // the face's first texel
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
    prism.uv0 = vec4(p0.w, d0.w, 0.0, 0.0);
    prism.uv1 = vec4(p1.w, d1.w, 0.0, 0.0);
    prism.uv2 = vec4(p2.w, d2.w, 0.0, 0.0);
#if RELIEF_SHELL_CREASES
    if (prism.vertices.w == 0.0) {
        prism.uv0.zw = reliefShellTexel(v.x + 2).xy;
        prism.uv1.zw = reliefShellTexel(v.y + 2).xy - prism.uv0.zw;
        prism.uv2.zw = reliefShellTexel(v.z + 2).xy - prism.uv0.zw;
    }
#endif
    return prism;
}

// Metres from the mesh to a height.
float reliefShellOffset(float height) {
    return (height - reliefLevel) * reliefDepth;
}

// The weights of a place's three vertices.
vec3 reliefBarycentrics(vec3 place) {
    return vec3(1.0 - place.x - place.y, place.xy);
}

// D(b)
vec3 reliefPrismDirection(ReliefPrism prism, vec3 place) {
    return prism.d0 + place.x * prism.d1 + place.y * prism.d2;
}

// S(b, h)
vec3 reliefPrismPosition(ReliefPrism prism, vec3 place) {
    float offset = reliefShellOffset(place.z);
    return prism.p0 + offset * prism.d0 + place.x * (prism.p1 + offset * prism.d1) + place.y * (prism.p2 + offset * prism.d2);
}

// At a hard edge D leans to close the corner. The drift of uv undoes that lean, so each face's relief stands upright and is cut
// by the mitre, as tiles are.
vec3 reliefPrismUvh(ReliefPrism prism, vec3 place) {
    vec4 uvAndDrift = prism.uv0 + place.x * prism.uv1 + place.y * prism.uv2;
    return vec3(uvAndDrift.xy + uvAndDrift.zw * reliefShellOffset(place.z), place.z);
}

#if RELIEF_NEAREST
// Moves a place slightly towards the prism's middle. A mesh's edge often runs between two boxes, of which only the inner exists.
vec3 reliefNudgeInward(vec3 place) {
    return vec3(mix(place.xy, vec2(1.0 / 3.0, 1.0 / 3.0), 2e-4), place.z);
}
#endif

// A height by which the searched surface may differ from the true one. Only the exact search reads all 16 bits on every device.
float reliefShellMargin() {
    return RELIEF_TECHNIQUE == RELIEF_EXACT ? 1e-3 : 1e-3 + reliefQuantizationStep(reliefWholeSurface());
}

// The place just above the surface at the same uv, from which a shadow ray starts.
vec3 reliefPrismShadowStart(ReliefPrism prism, vec3 place) {
    vec2 uv = reliefPrismUvh(prism, place).xy;
    place.z = reliefPatch(reliefWholeSurface(), uv).z + reliefShellMargin();
#if RELIEF_SHELL_CREASES
    // At the new height the uv has drifted. Cramer's rule gives the change of barycentrics that brings it back.
    float offset = reliefShellOffset(place.z);
    vec2 edge1 = prism.uv1.xy + prism.uv1.zw * offset;
    vec2 edge2 = prism.uv2.xy + prism.uv2.zw * offset;
    vec2 error = uv - reliefPrismUvh(prism, place).xy;
    float area = reliefCross2(edge1, edge2);
    place.xy += vec2(reliefCross2(error, edge2), reliefCross2(edge1, error)) * (abs(area) > 1e-20 ? 1.0 / area : 0.0);
#endif
    return place;
}

// At the outline the eye sees the flanks of the relief, not a surface edge-on. So a pixel is stretched as at this cosine at most.
#define RELIEF_MIN_PIXEL_COSINE 0.3

// Projects one side of a pixel along the ray on to the tangent plane.
vec3 reliefProjectPixel(vec3 normal, vec3 direction, vec3 pixelSide) {
    return pixelSide - direction * (dot(normal, pixelSide) / min(dot(normal, direction), -RELIEF_MIN_PIXEL_COSINE));
}

// How uv changes along one side of a pixel: a gradient with which to read the material's maps.
vec2 reliefUvGradient(ReliefFrame frame, vec3 direction, vec3 pixelSide) {
    return reliefVelocity(frame, reliefProjectPixel(frame.normal, direction, pixelSide)).xy;
}

// The frame at a place, for shading and soft shadows. sideX and sideY are a pixel's sides there, across the ray.
ReliefFrame reliefPrismFrame(ReliefPrism prism, vec3 place, vec3 direction, vec3 sideX, vec3 sideY) {
#if RELIEF_SHELL_CREASES
    // The normal is a vertex's texel 3 if the mesh has creases, and its D, texel 1, if not.
    ivec3 v = ivec3(prism.vertices.xyz + (3.0 - 2.0 * prism.vertices.w));
    vec3 b = reliefBarycentrics(place);
    vec3 normal = b.x * reliefShellTexel(v.x).xyz + b.y * reliefShellTexel(v.y).xyz + b.z * reliefShellTexel(v.z).xyz;
#else
    vec3 normal = reliefPrismDirection(prism, place);
#endif
    normal = reliefSafeNormalize(normal);

    // The triangle's edges give the gradients, and the pixel's sides give the level of detail.
    ReliefSurface surface = reliefWholeSurface();
    ReliefFrame ofFace =
        reliefFrameFromDerivatives(surface, prism.uv0.xy, normal, prism.p1, prism.p2, prism.uv1.xy, prism.uv2.xy);
    vec2 uv = reliefPrismUvh(prism, place).xy;
    vec3 dPdx = reliefProjectPixel(normal, direction, sideX);
    vec3 dPdy = reliefProjectPixel(normal, direction, sideY);
    vec2 dUVdx = reliefUvGradient(ofFace, direction, sideX);
    vec2 dUVdy = reliefUvGradient(ofFace, direction, sideY);
    ReliefFrame frame = reliefFrame(surface, uv, normal, ofFace.gradientU, ofFace.gradientV, dPdx, dPdy, dUVdx, dUVdy);
    // A shell never fades, since its outline would move.
    frame.strength = 1.0;
    return frame;
}

// For how many metres the mesh may be taken for its tangent plane. At a distance x it has dropped away by curvature x^2 / 2,
// which is allowed to reach a twentieth of the relief's thickness.
float reliefPrismPlanarRange(ReliefPrism prism) {
    float squared1 = dot(prism.d1, prism.d1) / dot(prism.p1, prism.p1);
    float squared2 = dot(prism.d2, prism.d2) / dot(prism.p2, prism.p2);
    float curvature = sqrt(max(squared1, squared2));
    return sqrt(0.1 * (reliefRange.y - reliefRange.x) * reliefDepth / max(curvature, 1e-9));
}

// The outward normal of the wall that a place lies on, or else of the prism's bottom.
vec3 reliefPrismWallNormal(ReliefPrism prism, vec3 place) {
    float offset = reliefShellOffset(place.z);
    vec3 edge1 = prism.p1 + offset * prism.d1;
    vec3 edge2 = prism.p2 + offset * prism.d2;
    vec3 up = reliefPrismDirection(prism, place);

    // The nearest wall is opposite the vertex with the least weight.
    vec3 b = reliefBarycentrics(place);
    float least = min(b.x, min(b.y, b.z));
    vec3 wallEdge = least == b.y ? -edge2 : edge1;
    wallEdge = least == b.x ? edge2 - edge1 : wallEdge;
    bool onBottom = least > 1e-3 || place.z < reliefRange.x - RELIEF_SHELL_ON_FLOOR;
    return reliefSafeNormalize(onBottom ? -up : cross(wallEdge, up));
}

// The shell's hull is drawn to start the rays. Each of its vertices is a code: 8 * face + 4 if on top + the corner, 0 to 2.
vec3 reliefHullPlace(int code) {
    int corner = code & 3;
    float height = (code & 4) != 0 ? reliefRange.y : reliefRange.x - RELIEF_SHELL_FLOOR;
    return vec3(corner == 1 ? 1.0 : 0.0, corner == 2 ? 1.0 : 0.0, height);
}

// This reads the vertex itself and not the prism, so that the faces which share it agree to the last bit.
vec3 reliefHullPosition(int code) {
    vec3 place = reliefHullPlace(code);
    int vertex = int(dot(reliefShellTexel(2 * (code >> 3)).xyz, reliefBarycentrics(place)));
    return reliefShellTexel(vertex).xyz + reliefShellTexel(vertex + 1).xyz * reliefShellOffset(place.z);
}
