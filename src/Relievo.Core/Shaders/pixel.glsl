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
    bool side;       // the hit is on the cut side of a shell
    vec3 facet;      // the normal of that side, or of the polygon
    float flatReach; // how far from the hit the frame holds
#if RELIEF_STACKED != 0
    ReliefFooting footing;
    ReliefSite site;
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
    ReliefSite site = ReliefSite(RELIEF_TRIPLANAR != 0 ? mapPosition : vec3(uv, 0.0), uv, mapNormal, color);
    ReliefSite siteDx = ReliefSite(dFdx(site.place), dFdx(uv), dFdx(mapNormal), dFdx(color));
    ReliefSite siteDy = ReliefSite(dFdy(site.place), dFdy(uv), dFdy(mapNormal), dFdy(color));
    ReliefPixel pixel;
    pixel.facet = normal * inversesqrt(dot(normal, normal) + 1e-30);
    pixel.footing = ReliefFooting(pixel.facet, dFdx(position), dFdy(position), mapNormal, siteDx.place, siteDy.place);
    ReliefSheetView seen = reliefViewSheets(pixel.footing, site, siteDx, siteDy, direction, -eyeDistance);
    pixel.found = true;
    pixel.position = position + direction * seen.view.travel;
    pixel.uv = seen.view.uvh.xy;
    pixel.uvDx = reliefSheetStep(seen.sheet, siteDx.place, mapNormal);
    pixel.uvDy = reliefSheetStep(seen.sheet, siteDy.place, mapNormal);
    pixel.layer = seen.frame.surface.layer;
    pixel.frame = seen.frame;
    pixel.uvh = seen.view.uvh;
    pixel.side = false;
    pixel.flatReach = 1e9;
    pixel.site = seen.site;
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
    pixel.facet = normal * inversesqrt(normal.x * normal.x + (normal.y * normal.y + (normal.z * normal.z + 1e-30)));
    vec3 dPdx = dFdx(position);
    vec3 dPdy = dFdy(position);
    pixel.frame = reliefFrameFromDerivatives(reliefWholeSurface(), uv, pixel.facet, dPdx, dPdy, pixel.uvDx, pixel.uvDy);
    vec2 shift = reliefShiftFromDerivatives(direction, pixel.facet, dPdx, dPdy, pixel.uvDx, pixel.uvDy);
    ReliefView view = reliefView(pixel.frame, reliefSlant(pixel.frame, direction, shift), -eyeDistance, true);
    pixel.found = view.found;
    pixel.position = position + direction * view.travel;
    pixel.uv = view.uvh.xy;
    pixel.uvh = view.uvh;
    pixel.side = false;
    pixel.flatReach = 1e9;
#if RELIEF_NEAREST
    reliefShowTexel(pixel);
#endif
    return pixel;
#endif
}
#if RELIEF_SHELL

// A pixel's side at the hit, from how the ray turns across it or, under an orthographic camera, how it shifts.
vec3 reliefPixelSide(vec3 direction, vec3 turn, vec3 shift, float hitDistance) {
    return dot(turn, turn) > 1e-14 ? turn * hitDistance : shift - direction * dot(shift, direction);
}

// As reliefTrace, from a point of the hull, in the shell's own space.
ReliefPixel reliefTraceShell(int face, vec3 place, vec3 position, vec3 direction, float eyeDistance) {
    vec3 turnX = dFdx(direction);
    vec3 turnY = dFdy(direction);
    vec3 shiftX = dFdx(position);
    vec3 shiftY = dFdy(position);
    ReliefShellHit hit = reliefShellTrace(face, place, position, direction, 1e9);
    vec3 sideX = reliefPixelSide(direction, turnX, shiftX, eyeDistance + hit.travel);
    vec3 sideY = reliefPixelSide(direction, turnY, shiftY, eyeDistance + hit.travel);
    ReliefPrism prism = reliefPrism(hit.face);

    ReliefPixel pixel;
    pixel.found = hit.found;
    pixel.position = position + direction * hit.travel;
    pixel.frame = reliefPrismFrame(prism, hit.place, direction, sideX, sideY);
    pixel.uvDx = reliefPixelStep(pixel.frame, direction, sideX);
    pixel.uvDy = reliefPixelStep(pixel.frame, direction, sideY);
    pixel.uvh = vec3(pixel.frame.uv, hit.place.z);
    pixel.side = hit.side;
    pixel.facet = hit.side ? reliefPrismSide(prism, hit.place) : pixel.frame.normal;
    pixel.flatReach = reliefPrismFlatReach(prism);
    // The material folds over the edge and down a cut side.
    pixel.uv = pixel.uvh.xy + reliefVelocity(pixel.frame, pixel.facet).xy * ((reliefRange.y - hit.place.z) * reliefDepth);
#if RELIEF_NEAREST
    reliefShowTexel(pixel);
#endif
    return pixel;
}
#endif
#endif

// One tap stands for the pixel's footprint, so its level lies between those of the two axes.
float reliefPixelMip(ReliefPixel pixel) {
    vec2 x = pixel.uvDx * pixel.frame.surface.size;
    vec2 y = pixel.uvDy * pixel.frame.surface.size;
    return 0.25 * log2(max(dot(x, x) * dot(y, y), 1.0));
}

vec3 reliefWithWalls(ReliefPixel pixel, vec3 smoothed) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_NEAREST
    return pixel.side ? pixel.facet : reliefBoxNormal(pixel.frame, pixel.uvh, smoothed);
#elif RELIEF_TECHNIQUE >= RELIEF_STEEP
    return pixel.side ? pixel.facet : reliefWallNormal(pixel.frame, pixel.uvh.xy, smoothed, reliefPixelMip(pixel));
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
    vec3 up = -pixel.frame.gradientV * inversesqrt(max(dot(pixel.frame.gradientV, pixel.frame.gradientV), 1e-30));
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
        return dot(pixel.facet, toLight) > 0.0 ? 1.0 : 0.0;
    }
#endif
#if RELIEF_STACKED != 0
    float others = reliefShadowOfSheets(pixel.footing, pixel.site, pixel.sheet, pixel.uvh, toLight, lightDistance, lightRadius);
    return max(min(reliefShadow(pixel.frame, pixel.uvh, toLight, lightDistance, lightRadius), others), 0.0);
#else
    // Rounding may leave a penumbra's end a hair under 0, of which a later pow() would make NaN.
    return max(reliefShadow(pixel.frame, pixel.uvh, toLight, min(lightDistance, pixel.flatReach), lightRadius), 0.0);
#endif
}

// Where to look a shadow map up that holds this surface itself: the point at which reliefVisibility stops.
vec3 reliefShadowPosition(ReliefPixel pixel, vec3 toLight) {
#if RELIEF_STACKED != 0
    float reach = reliefReachOfSheets(pixel.frame, pixel.site, pixel.sheet, pixel.uvh, toLight);
#else
    float reach = min(reliefShadowReach(pixel.frame, pixel.uvh, toLight), pixel.flatReach);
#endif
    return pixel.position + toLight * (pixel.side ? 0.0 : reach);
}
