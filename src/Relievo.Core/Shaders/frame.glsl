#include "maps.glsl"

// ---- From the world to texture space. "World" is any Euclidean space in metres. One whose origin is the eye is best, because
// the frame comes from the differences between neighbouring pixels' positions, which rounding swamps far from the origin.

uniform float reliefDepth; // metres from white to black, along the normal
uniform float reliefLevel; // the height that lies on the polygon
uniform vec2 reliefFade;   // in pixels of parallax: where relief ends, and the width of the band above that

// Rays flatter than this (89.8 degrees) are tilted to it, which keeps every segment finite.
#define RELIEF_MIN_COSINE 0.004

// A point of the polygon, and how the world maps to texture space there. It takes the place of a tangent frame.
struct ReliefFrame {
    ReliefSurface surface;
    vec2 uv;
    vec3 normal;     // the smooth normal: unit, towards the eye's side
    vec3 faceNormal; // the polygon's own, scaled so that dot(faceNormal, normal) is 1
    vec3 gradientU;  // the inverse Jacobian: a step d along the surface moves u by dot(gradientU, d)
    vec3 gradientV;
    float pixelSize; // in metres
    float strength;  // of the relief: 1 close up, and 0 where plain normal mapping looks the same
};

float reliefDepthOf(ReliefSurface surface) {
#if RELIEF_STACKED != 0
    return surface.depth;
#else
    return reliefDepth;
#endif
}

float reliefLevelOf(ReliefSurface surface) {
#if RELIEF_STACKED != 0
    return surface.level;
#else
    return reliefLevel;
#endif
}

// A pixel covers a parallelogram of the surface, whose width is its area over its longer side.
float reliefPixelWidth(float area, float squaredSideX, float squaredSideY) {
    return abs(area) * inversesqrt(max(max(squaredSideX, squaredSideY), RELIEF_TINY));
}

// Close up the footprint shrinks under a texel, so that errors stay within this many pixels, but no further than a 16th of one.
#define RELIEF_MAX_FOOTPRINT_PIXELS 3.0
#define RELIEF_MIN_FOOTPRINT (1.0 / 16.0)

// The surface at a pixel's level of detail. dUVdx and dUVdy are the screen derivatives of uv.
ReliefSurface reliefWithLod(ReliefSurface surface, vec2 dUVdx, vec2 dUVdy, float pixelSize) {
#if RELIEF_LOD
    vec2 sideX = dUVdx * surface.size;
    vec2 sideY = dUVdy * surface.size;
    float texelsPerPixel = reliefPixelWidth(reliefCross2(sideX, sideY), dot(sideX, sideX), dot(sideY, sideY));
    RELIEF_SUPERSAMPLE(texelsPerPixel);
    surface.footprint = max(texelsPerPixel, clamp(RELIEF_MAX_FOOTPRINT_PIXELS * texelsPerPixel, RELIEF_MIN_FOOTPRINT, 1.0));
    surface.mip = log2(max(texelsPerPixel, 1.0));
    surface.pixelHeight = pixelSize / max(reliefDepthOf(surface), 1e-9);
    RELIEF_SUPERSAMPLE(surface.pixelHeight);
#endif
    return surface;
}

// The fade goes by the relief's thickness on the screen. That bounds its parallax from every direction, so a head-on view keeps
// its shadows. Both arguments are in metres.
float reliefStrength(float thickness, float pixelSize) {
#if RELIEF_LOD
    return smoothstep(0.0, 1.0, (thickness / pixelSize - reliefFade.x) / max(reliefFade.y, 1e-3));
#else
    return 1.0;
#endif
}

// The frame from known gradients, which are perpendicular to the normal. dPdx and dPdy are the screen derivatives of the
// position, and dUVdx and dUVdy those of uv.
ReliefFrame reliefFrame(
    ReliefSurface surface, vec2 uv, vec3 normal, vec3 gradientU, vec3 gradientV, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    vec3 faceNormal = cross(dPdx, dPdy);
    float area = dot(faceNormal, normal);
    ReliefFrame frame;
    frame.uv = uv;
    frame.normal = normal;
    frame.faceNormal = faceNormal * reliefSafeReciprocal(area);
    frame.gradientU = gradientU;
    frame.gradientV = gradientV;
    frame.pixelSize = max(reliefPixelWidth(area, dot(dPdx, dPdx), dot(dPdy, dPdy)), 1e-12);
    frame.surface = reliefWithLod(surface, dUVdx, dUVdy, frame.pixelSize);
    float level = reliefLevelOf(surface);
    float thickness = reliefDepthOf(surface) * (max(surface.range.y, level) - min(surface.range.x, level));
    frame.strength = reliefStrength(thickness, frame.pixelSize);
    return frame;
}

// The frame from screen derivatives alone, so the mesh needs no tangents. A degenerate polygon gets zeros, and shows no relief.
ReliefFrame reliefFrameFromDerivatives(
    ReliefSurface surface, vec2 uv, vec3 normal, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    // The basis dual to (dPdx, dPdy, normal). Its sign cancels, so mirrored UVs and flipped screens need no special case.
    vec3 dualX = cross(dPdy, normal);
    vec3 dualY = cross(normal, dPdx);
    float perArea = reliefSafeReciprocal(dot(cross(dPdx, dPdy), normal));
    vec2 alongX = dUVdx * perArea;
    vec2 alongY = dUVdy * perArea;
    vec3 gradientU = dualX * alongX.x + dualY * alongY.x;
    vec3 gradientV = dualX * alongX.y + dualY * alongY.y;
    return reliefFrame(surface, uv, normal, gradientU, gradientV, dPdx, dPdy, dUVdx, dUVdy);
}

// 0 where a pixel is under two texels wide, so that the searches read the map itself, and 1 where it is four or more.
float reliefCoarseness(ReliefFrame frame) {
    return clamp(0.5 * frame.surface.footprint - 1.0, 0.0, 1.0);
}

// How u, v and height change over one metre of a direction.
vec3 reliefVelocity(ReliefFrame frame, vec3 direction) {
    vec2 uvPerMetre = vec2(dot(frame.gradientU, direction), dot(frame.gradientV, direction));
    return vec3(uvPerMetre, dot(frame.normal, direction) / max(reliefDepthOf(frame.surface), 1e-9));
}

// reliefVelocity's u and v straight from the screen derivatives, in half the instructions that the gradients take.
vec2 reliefUvVelocity(vec3 direction, vec3 normal, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    vec3 sideways = cross(normal, direction);
    return (dUVdx * dot(dPdy, sideways) - dUVdy * dot(dPdx, sideways)) * reliefSafeReciprocal(dot(cross(dPdx, dPdy), normal));
}

// How far a view ray falls over one metre. It falls along the smooth normal, which keeps the relief continuous across the edges
// of polygons. That normal may lean away from the eye, though, so the ray falls at least half as fast as through the polygon.
float reliefViewCosine(ReliefFrame frame, vec3 direction) {
    return max(max(-dot(frame.normal, direction), -0.5 * dot(frame.faceNormal, direction)), RELIEF_MIN_COSINE);
}

// The parallax offset: how far a view ray goes in u and v while its height falls by 1. z is the same distance in metres.
vec3 reliefParallax(ReliefFrame frame, vec3 direction, vec2 uvPerMetre) {
    return vec3(uvPerMetre, 1.0) * (reliefDepthOf(frame.surface) / reliefViewCosine(frame, direction));
}
