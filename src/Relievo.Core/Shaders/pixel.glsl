#include "relief.glsl"

// 1 adds true silhouettes, for a mesh that is drawn by its shell's hull.
#ifndef RELIEF_SHELL
#define RELIEF_SHELL 0
#endif
#if RELIEF_SHELL
#include "shell.glsl"
#endif

// ---- What a material's shader calls. These names are kept from version to version; the functions above may change.

// What a pixel sees.
struct ReliefPixel {
    bool found;    // discard the pixel if not
    vec3 position; // the hit
    vec2 uv;       // read the material's maps here,
    vec2 uvDx;     // with these gradients, which unlike the hit's own never jump
    vec2 uvDy;
#if RELIEF_STACKED != 0
    float layer;   // of a blend's arrays
#endif

    // The rest is the library's own.
    ReliefFrame frame;
    vec3 uvh;
    bool side;         // the hit is on the cut side of a shell
    vec3 faceNormal;   // of that side, or of the polygon
    float planarRange; // metres from the hit within which the mesh may be taken as flat
#if RELIEF_STACKED != 0
    ReliefDifferentials differentials;
    ReliefAttributes attributes;
    ivec2 sheet;
#endif
};

#include "boxes-pixel.glsl"

// A vertex stage that includes this file for the hull defines RELIEF_VERTEX, as it has no derivatives.
#ifndef RELIEF_VERTEX
#if RELIEF_STACKED != 0
// As reliefTrace, for a triplanar or blended material. uv is the mesh's own, untiled. mapPosition and mapNormal are in the space
// of the triplanar mapping and of slopes, with y up; color is the vertex colour. What the material does not use may be anything.
ReliefPixel reliefTraceLayers(
    vec3 position, vec3 normal, vec2 uv, vec3 direction, float eyeDistance, vec3 mapPosition, vec3 mapNormal, vec3 color) {
    vec3 coords = RELIEF_TRIPLANAR != 0 ? mapPosition : vec3(uv, 0.0);
    ReliefAttributes attributes = ReliefAttributes(coords, uv, mapNormal, color);
    ReliefAttributes attributesDx = ReliefAttributes(dFdx(coords), dFdx(uv), dFdx(mapNormal), dFdx(color));
    ReliefAttributes attributesDy = ReliefAttributes(dFdy(coords), dFdy(uv), dFdy(mapNormal), dFdy(color));
    ReliefPixel pixel;
    pixel.faceNormal = reliefSafeNormalize(normal);
    pixel.differentials = ReliefDifferentials(
        pixel.faceNormal, dFdx(position), dFdy(position), mapNormal, attributesDx.coords, attributesDy.coords);
    ReliefSheetView seen = reliefViewSheets(pixel.differentials, attributes, attributesDx, attributesDy, direction, -eyeDistance);
    pixel.found = true;
    pixel.position = position + direction * seen.view.travel;
    pixel.uv = seen.view.uvh.xy;
    pixel.uvDx = reliefSheetUvDelta(seen.sheet, attributesDx.coords, mapNormal);
    pixel.uvDy = reliefSheetUvDelta(seen.sheet, attributesDy.coords, mapNormal);
    pixel.layer = seen.frame.surface.layer;
    pixel.frame = seen.frame;
    pixel.uvh = seen.view.uvh;
    pixel.side = false;
    pixel.planarRange = RELIEF_FAR;
    pixel.attributes = seen.attributes;
    pixel.sheet = seen.sheet;
    return pixel;
}

#endif
// Finds the hit behind a point of the polygon. Position, normal (towards the eye's side) and direction (unit, away from the eye)
// share one space, in metres. The ray begins eyeDistance before the point. It takes derivatives, so call it outside any branch.
ReliefPixel reliefTrace(vec3 position, vec3 normal, vec2 uv, vec3 direction, float eyeDistance) {
#if RELIEF_STACKED != 0
    return reliefTraceLayers(position, normal, uv, direction, eyeDistance, position, normal, vec3(0.0, 0.0, 0.0));
#else
    ReliefPixel pixel;
    pixel.uvDx = dFdx(uv);
    pixel.uvDy = dFdy(uv);
    pixel.faceNormal = reliefSafeNormalize(normal);
    vec3 dPdx = dFdx(position);
    vec3 dPdy = dFdy(position);
    pixel.frame = reliefFrameFromDerivatives(reliefWholeSurface(), uv, pixel.faceNormal, dPdx, dPdy, pixel.uvDx, pixel.uvDy);
    vec2 uvPerMetre = reliefUvVelocity(direction, pixel.faceNormal, dPdx, dPdy, pixel.uvDx, pixel.uvDy);
    ReliefView view = reliefView(pixel.frame, reliefParallax(pixel.frame, direction, uvPerMetre), -eyeDistance, true);
    pixel.found = view.found;
    pixel.position = position + direction * view.travel;
    pixel.uv = view.uvh.xy;
    pixel.uvh = view.uvh;
    pixel.side = false;
    pixel.planarRange = RELIEF_FAR;
#if RELIEF_NEAREST
    reliefSnapToTexel(pixel);
#endif
    return pixel;
#endif
}
#if RELIEF_SHELL

// One side of a pixel at the hit, in metres, from the screen derivatives of the ray's direction and origin. The direction has
// none under an orthographic camera.
vec3 reliefPixelSide(vec3 direction, vec3 dDirection, vec3 dPosition, float hitDistance) {
    bool isPerspective = dot(dDirection, dDirection) > 1e-14;
    return isPerspective ? dDirection * hitDistance : dPosition - direction * dot(dPosition, direction);
}

// As reliefTrace, from a point of the hull, in the shell's own space.
ReliefPixel reliefTraceShell(int face, vec3 place, vec3 position, vec3 direction, float eyeDistance) {
    vec3 dDdx = dFdx(direction);
    vec3 dDdy = dFdy(direction);
    vec3 dPdx = dFdx(position);
    vec3 dPdy = dFdy(position);
    ReliefShellHit hit = reliefShellTrace(face, place, position, direction, RELIEF_FAR);
    vec3 sideX = reliefPixelSide(direction, dDdx, dPdx, eyeDistance + hit.travel);
    vec3 sideY = reliefPixelSide(direction, dDdy, dPdy, eyeDistance + hit.travel);
    ReliefPrism prism = reliefPrism(hit.face);

    ReliefPixel pixel;
    pixel.found = hit.found;
    pixel.position = position + direction * hit.travel;
    pixel.frame = reliefPrismFrame(prism, hit.place, direction, sideX, sideY);
    pixel.uvDx = reliefUvGradient(pixel.frame, direction, sideX);
    pixel.uvDy = reliefUvGradient(pixel.frame, direction, sideY);
    pixel.uvh = vec3(pixel.frame.uv, hit.place.z);
    pixel.side = hit.side;
    pixel.faceNormal = hit.side ? reliefPrismWallNormal(prism, hit.place) : pixel.frame.normal;
    pixel.planarRange = reliefPrismPlanarRange(prism);
    // The material folds over the edge and down a cut side. Elsewhere faceNormal is the frame's normal, which moves no uv.
    float metresUnderTop = (reliefRange.y - hit.place.z) * reliefDepth;
    pixel.uv = pixel.uvh.xy + reliefVelocity(pixel.frame, pixel.faceNormal).xy * metresUnderTop;
#if RELIEF_NEAREST
    reliefSnapToTexel(pixel);
#endif
    return pixel;
}
#endif
#endif

// The mip level for one sample that stands for the whole pixel: that of the geometric mean of its two sides.
float reliefPixelMip(ReliefPixel pixel) {
    vec2 sideX = pixel.uvDx * pixel.frame.surface.size;
    vec2 sideY = pixel.uvDy * pixel.frame.surface.size;
    return 0.25 * log2(max(dot(sideX, sideX) * dot(sideY, sideY), 1.0));
}

// A smooth normal, but on a wall or a cut side that side's own.
vec3 reliefWithWalls(ReliefPixel pixel, vec3 smoothed) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_NEAREST
    return pixel.side ? pixel.faceNormal : reliefBoxNormal(pixel.frame, pixel.uvh, smoothed);
#elif RELIEF_TECHNIQUE >= RELIEF_STEEP
    return pixel.side ? pixel.faceNormal : reliefWallNormal(pixel.frame, pixel.uvh.xy, smoothed, reliefPixelMip(pixel));
#else
    return smoothed;
#endif
}

// The normal at the hit, for a material without a normal map.
vec3 reliefNormal(ReliefPixel pixel) {
    return reliefWithWalls(pixel, reliefDerivedNormal(pixel.frame, pixel.uvh.xy, reliefPixelMip(pixel)));
}

// The normal at the hit, from a normal map's value there: -1 to 1, y up the image. The mesh needs no tangents.
vec3 reliefMappedNormal(ReliefPixel pixel, vec3 bump) {
#if RELIEF_BLEND != 0
    // A layer without normals is black in their array.
    if (bump.z < -0.5) {
        return reliefNormal(pixel);
    }
#endif
    // The tangent runs along u, where v stays the same.
    vec3 normal = pixel.frame.normal;
    vec3 up = reliefSafeNormalize(-pixel.frame.gradientV);
    vec3 tangent = cross(up, normal);
    tangent *= dot(tangent, pixel.frame.gradientU) < 0.0 ? -1.0 : 1.0;
    return reliefWithWalls(pixel, normalize(tangent * bump.x + up * bump.y + normal * max(bump.z, 1e-3)));
}

// Ambient occlusion at the hit, 0 to 1, for a material without a map of it.
float reliefOcclusion(ReliefPixel pixel) {
#if RELIEF_NEAREST
    return pixel.side ? 1.0 : reliefCavity(pixel.frame, pixel.uv);
#else
    return pixel.side ? 1.0 : reliefCavity(pixel.frame, pixel.uvh.xy);
#endif
}

// How much of a light the relief lets through to the hit, 0 to 1. toLight is a unit direction, lightDistance is in metres (any
// large number for the sun), and lightRadius is the angle from the light's centre to its edge, in radians.
float reliefVisibility(ReliefPixel pixel, vec3 toLight, float lightDistance, float lightRadius) {
#if RELIEF_SHADOWS != 0
    if (pixel.side || RELIEF_TECHNIQUE < RELIEF_STEEP) {
        return dot(pixel.faceNormal, toLight) > 0.0 ? 1.0 : 0.0;
    }
#endif
#if RELIEF_STACKED != 0
    float others = reliefOtherSheetsShadow(
        pixel.differentials, pixel.attributes, pixel.sheet, pixel.uvh, toLight, lightDistance, lightRadius);
    return max(min(reliefShadow(pixel.frame, pixel.uvh, toLight, lightDistance, lightRadius), others), 0.0);
#else
    // Rounding may leave a penumbra's end just under 0, of which a later pow() would make NaN.
    return max(reliefShadow(pixel.frame, pixel.uvh, toLight, min(lightDistance, pixel.planarRange), lightRadius), 0.0);
#endif
}

// Where to sample a shadow map that has this surface in it: at the point where reliefVisibility stops, so that the two join.
vec3 reliefShadowPosition(ReliefPixel pixel, vec3 toLight) {
#if RELIEF_STACKED != 0
    float rayLength = reliefSheetsShadowRayLength(pixel.frame, pixel.attributes, pixel.sheet, pixel.uvh, toLight);
#else
    float rayLength = min(reliefShadowRayLength(pixel.frame, pixel.uvh, toLight), pixel.planarRange);
#endif
    return pixel.position + toLight * (pixel.side ? 0.0 : rayLength);
}
