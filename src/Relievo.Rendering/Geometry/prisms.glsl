#include "shell.glsl"

// The hit as a place in the object's shell: traced there for silhouettes, or rasterised there for real geometry.
in vec3 vPosition;
in vec3 vPlace;
flat in int vFace;

uniform int eyeFace;      // the prism that holds the eye, or -1
uniform float pixelAngle; // a pixel's height one metre from the eye, or anywhere for an orthographic camera
// Two texels for each corner of each face, 1024 a row: (tangent, the other UV set's u) and (colour, its v).
// A tangent is 1 long if it is right-handed, and 2 if it is left-handed.
uniform sampler2D shellAttributes;

vec4 shellAttribute(int face, int corner, int part) {
    int index = 6 * face + 2 * corner + part;
    return texelFetch(shellAttributes, ivec2(index & 1023, index >> 10), 0);
}

void readAttributes(inout Surface s, ReliefPrism prism, int face, vec3 place) {
    s.tangent = vec4(0.0);
    s.color = vec3(1.0);
    s.otherUv = vec2(0.0);
    s.otherDerivatives = vec4(0.0);
#if SHELL_ATTRIBUTES
    vec3 weights = reliefBarycentrics(place);
    mat3x4 first = mat3x4(shellAttribute(face, 0, 0), shellAttribute(face, 1, 0), shellAttribute(face, 2, 0));
    mat3x4 second = mat3x4(shellAttribute(face, 0, 1), shellAttribute(face, 1, 1), shellAttribute(face, 2, 1));
    bool isLeftHanded = dot(first[0].xyz, first[0].xyz) > 2.0;
    s.tangent = vec4((first * weights).xyz, isLeftHanded ? -1.0 : 1.0);
    s.color = (second * weights).rgb;
    s.otherUv = vec2((first * weights).w, (second * weights).w);
    vec4 edges = vec4(prism.uv1.xy, prism.uv2.xy);
    vec4 otherEdges = vec4(first[1].w, second[1].w, first[2].w, second[2].w) - vec2(first[0].w, second[0].w).xyxy;
    s.otherDerivatives.xy = transferUvOffset(edges, otherEdges, s.uvDerivatives.xy);
    s.otherDerivatives.zw = transferUvOffset(edges, otherEdges, s.uvDerivatives.zw);
#endif
}

Surface findSurface(bool mayShow) {
    Surface s;
    s.direction = viewOrthographic ? viewForward : normalize(vPosition - viewEye);
#if GEOMETRY == GEOMETRY_SHELL
    vec3 origin = eyeFace < 0 ? vPosition : viewEye;
    ReliefShellHit hit = reliefShellTraceBetween(
        vFace, vPlace, origin, s.direction, viewClipTravel(origin, s.direction), mayShow ? RELIEF_FAR : 0.0);
    s.position = origin + s.direction * hit.travel;
    s.found = mayShow && hit.found && dot(s.position - viewEye, viewForward) > 0.0;
#else
    ReliefShellHit hit = ReliefShellHit(vFace, vPlace, 0.0, true, GEOMETRY == GEOMETRY_WALLS, 0);
#if RELIEF_NEAREST && GEOMETRY == GEOMETRY_WALLS
    hit.place = reliefNudgeInward(vPlace);
#endif
    s.position = vPosition;
    s.found = true;
    vec3 faceNormal = triangleNormal(vPosition, s.direction);
#endif

    // A pixel's footprint comes from the ray: neighbouring pixels may have hit far apart.
    float pixelSize = pixelAngle * (viewOrthographic ? 1.0 : dot(s.position - viewEye, viewForward));
    vec3 right = reliefSafeNormalize(vec3(viewProjection[0].x, viewProjection[1].x, viewProjection[2].x)) * pixelSize;
    vec3 up = cross(right, viewForward);
    ReliefPrism prism = reliefPrism(hit.face);
    s.frame = reliefPrismFrame(prism, hit.place, s.direction, right, up);
    s.uvDerivatives = vec4(reliefUvGradient(s.frame, s.direction, right), reliefUvGradient(s.frame, s.direction, up));
    s.uvh = vec3(s.frame.uv, hit.place.z);
    s.velocity = viewVelocity(reliefParallax(s.frame, s.direction, reliefVelocity(s.frame, s.direction).xy));
    s.rayStart = s.uvh + s.velocity * ((reliefRange.y - s.uvh.z) / s.velocity.z);
    s.fetches = hit.fetches;
    s.side = hit.side;
    s.planarRange = reliefPrismPlanarRange(prism);
    s.face = hit.face;
    s.place = hit.place;
    readAttributes(s, prism, hit.face, hit.place);

    s.faceNormal = hit.side ? reliefPrismWallNormal(prism, hit.place) : s.frame.normal;
#if GEOMETRY != GEOMETRY_SHELL
    s.faceNormal = faceNormal;
    s.found = reliefIsKept(s.frame.surface, s.uvh.xy);
#endif
#if GEOMETRY == GEOMETRY_WALLS
    // The part of a wall that stands above the surface is cut away.
    s.found = s.found && s.uvh.z <= reliefPatch(s.frame.surface, s.uvh.xy).z;
#endif
    return s;
}
