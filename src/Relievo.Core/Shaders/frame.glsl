#include "maps.glsl"

// ---- From the world to texture space. "World" is any Euclidean space in metres. One whose origin is the eye is best, because
// the frame comes from the differences between neighbouring pixels' positions, which rounding swamps far from the origin.

uniform float reliefDepth; // from white to black, along the normal
uniform float reliefLevel; // the height that lies on the polygon
uniform vec2 reliefFade;   // in pixels of parallax: where relief ends, and the width of the band above that

// Rays flatter than this (89.8 degrees) are tilted to it, which keeps every segment finite.
#define RELIEF_MIN_COSINE 0.004

// A point of the polygon, and how the world maps to texture space there.
struct ReliefFrame {
    ReliefSurface surface;
    vec2 uv;
    vec3 normal;     // unit, towards the eye's side
    vec3 plane;      // the polygon's own normal, so long that dot(plane, normal) is 1
    vec3 gradientU;  // the inverse Jacobian: a step d along the surface moves u by dot(gradientU, d)
    vec3 gradientV;
    float pixelSize; // in metres
    float strength;  // 1 close up, 0 where plain normal mapping looks the same
};

// 0 for a degenerate polygon, which then shows no relief.
float reliefInverse(float area) {
    return abs(area) > 1e-30 ? 1.0 / area : 0.0;
}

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

// The surface at the level of detail of a pixel, across which its uv changes so.
ReliefSurface reliefSeenBy(ReliefSurface surface, vec2 dUVdx, vec2 dUVdy, float pixelSize) {
#if RELIEF_LOD
    vec2 x = dUVdx * surface.size;
    vec2 y = dUVdy * surface.size;
    float texels = abs(x.x * y.y - x.y * y.x) * inversesqrt(max(max(dot(x, x), dot(y, y)), 1e-30));
    surface.footprint = max(texels, clamp(RELIEF_FINEST * texels, 1.0 / 16.0, 1.0));
    surface.mip = log2(max(texels, 1.0));
    surface.grain = pixelSize / max(reliefDepthOf(surface), 1e-9);
#endif
    return surface;
}

// The relief's thickness on the screen bounds its parallax from every direction, so a head-on view keeps its shadows.
float reliefStrength(float thickness, float pixelSize) {
#if RELIEF_LOD
    return smoothstep(0.0, 1.0, (thickness / pixelSize - reliefFade.x) / max(reliefFade.y, 1e-3));
#else
    return 1.0;
#endif
}

// The frame from known gradients, which are square to the normal. dPdx and dPdy are the screen derivatives of the position,
// and dUVdx and dUVdy those of uv.
ReliefFrame reliefFrame(
    ReliefSurface surface, vec2 uv, vec3 normal, vec3 gradientU, vec3 gradientV, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    vec3 facet = cross(dPdx, dPdy);
    float area = dot(facet, normal);
    ReliefFrame frame;
    frame.uv = uv;
    frame.normal = normal;
    frame.plane = facet * reliefInverse(area);
    frame.gradientU = gradientU;
    frame.gradientV = gradientV;
    // A pixel covers a parallelogram, whose narrow way is its area over its longer side.
    frame.pixelSize = max(abs(area) * inversesqrt(max(max(dot(dPdx, dPdx), dot(dPdy, dPdy)), 1e-30)), 1e-12);
    frame.surface = reliefSeenBy(surface, dUVdx, dUVdy, frame.pixelSize);
    float level = reliefLevelOf(surface);
    frame.strength = reliefStrength(reliefDepthOf(surface) * (max(surface.range.y, level) - min(surface.range.x, level)), frame.pixelSize);
    return frame;
}

// The frame from screen derivatives alone, for meshes that carry no gradients. It needs no tangents.
ReliefFrame reliefFrameFromDerivatives(
    ReliefSurface surface, vec2 uv, vec3 normal, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    // The basis dual to (dPdx, dPdy, normal). Its sign cancels, so mirrored UVs and flipped screens need no special case.
    vec3 alongX = cross(dPdy, normal);
    vec3 alongY = cross(normal, dPdx);
    float scale = reliefInverse(dot(cross(dPdx, dPdy), normal));
    vec2 x = dUVdx * scale;
    vec2 y = dUVdy * scale;
    return reliefFrame(surface, uv, normal, alongX * x.x + alongY * y.x, alongX * x.y + alongY * y.y, dPdx, dPdy, dUVdx, dUVdy);
}

// 0 where a pixel is under two texels wide, so that the searches read the map itself, and 1 where it is four or more.
float reliefCoarseness(ReliefFrame frame) {
    return clamp(0.5 * frame.surface.footprint - 1.0, 0.0, 1.0);
}

// How u, v and height change over one metre of a direction.
vec3 reliefVelocity(ReliefFrame frame, vec3 direction) {
    return vec3(
        dot(frame.gradientU, direction), dot(frame.gradientV, direction),
        dot(frame.normal, direction) / max(reliefDepthOf(frame.surface), 1e-9));
}

// As reliefVelocity's u and v, straight from the screen's derivatives, in half the instructions that the gradients take.
vec2 reliefShiftFromDerivatives(vec3 direction, vec3 normal, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    vec3 across = cross(normal, direction);
    return (dUVdx * dot(dPdy, across) - dUVdy * dot(dPdx, across)) * reliefInverse(dot(cross(dPdx, dPdy), normal));
}

// How far a view ray falls over one metre. It falls by the smooth normal, which keeps the relief whole across the edges of
// polygons. But that normal may lean away from the eye, and the polygon cannot: so the ray falls at least half as fast as
// through the polygon's own plane.
float reliefFall(ReliefFrame frame, vec3 direction) {
    return max(max(-dot(frame.normal, direction), -0.5 * dot(frame.plane, direction)), RELIEF_MIN_COSINE);
}

// How far a view ray goes in u, in v and in metres while its height falls by 1. `shift` is its u and v over one metre.
vec3 reliefSlant(ReliefFrame frame, vec3 direction, vec2 shift) {
    return vec3(shift, 1.0) * (reliefDepthOf(frame.surface) / reliefFall(frame, direction));
}
