#include "blend-sheets.glsl"

// ---- The search of sheets. The first hit on the highest sheet is the earliest of the sheets' own first hits, so the plain
// search serves: a sheet that sinks is a ray that rises. Where the weights change, the ray is cut into pieces so short that
// they sink each sheet along a line.

#if RELIEF_TECHNIQUE == RELIEF_EXACT
#define RELIEF_PIECES_PER_BEND 8.0
#define RELIEF_PIECES_PER_MASK_TEXEL 3.0
#define RELIEF_MOST_PIECES 64.0
#else
#define RELIEF_PIECES_PER_BEND 3.0
#define RELIEF_PIECES_PER_MASK_TEXEL 0.06
#define RELIEF_MOST_PIECES 16.0
#endif
// A weight above this is all of it: the other sheets are under the lowest texel.
#define RELIEF_PURE 0.999

// A pixel on the polygon.
struct ReliefFooting {
    vec3 normal; // unit, in the space of the derivatives
    vec3 dPdx;
    vec3 dPdy;
    vec3 facing; // the normal in the mapping's space
    vec3 placeDx;
    vec3 placeDy;
};

// A sheet as that pixel sees it.
ReliefSurface reliefSheetSurface(ReliefFooting footing, ivec2 sheet, float pixelSize) {
    vec2 dUVdx = reliefSheetStep(sheet, footing.placeDx, footing.facing);
    return reliefSeenBy(reliefLayerSurface(sheet.x), dUVdx, reliefSheetStep(sheet, footing.placeDy, footing.facing), pixelSize);
}

ReliefFrame reliefSheetFrame(ReliefFooting footing, ivec2 sheet, vec3 place) {
    ReliefFrame frame = reliefFrameFromDerivatives(
        reliefLayerSurface(sheet.x), reliefSheetUv(sheet, place, footing.facing), footing.normal, footing.dPdx, footing.dPdy,
        reliefSheetStep(sheet, footing.placeDx, footing.facing), reliefSheetStep(sheet, footing.placeDy, footing.facing));
    // All sheets fade together, the flat ones too.
    frame.strength = reliefStrength(max(reliefStack.z, max(reliefStack.x, -reliefStack.y)), frame.pixelSize);
    return frame;
}

// The highest sheet over a point.
ivec2 reliefTopSheet(ReliefFooting footing, ReliefSite site, float pixelSize) {
    ReliefWeights weights = reliefWeights(site, 0.0);
    ReliefWeights sinks = reliefSinks(weights);
    ivec2 sheet = ivec2(0, 0);
    ivec2 top = sheet;
    float highest = -1e30;
    for (int i = 0; i < RELIEF_SHEETS; i++) {
        if (reliefWeightOf(weights, sheet) > 0.0) {
            ReliefSurface surface = reliefSheetSurface(footing, sheet, pixelSize);
            float height = reliefSample(surface, reliefSheetUv(sheet, site.place, footing.facing), surface.mip);
            float offset = (height - surface.level) * surface.depth - reliefSinkOf(sinks, sheet);
            top = offset > highest ? sheet : top;
            highest = max(highest, offset);
        }
        sheet = reliefNextSheet(sheet);
    }
    return top;
}

struct ReliefSheetHit {
    ivec2 sheet;
    float sunk; // metres under the polygon
    int fetches;
};

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// How many pieces keep the sinking straight enough. Its bend is how far it leaves its chord half way, in texels that the ray
// crosses while it falls as far, and n pieces leave 1 / n^2 of that.
float reliefPiecesForBend(ReliefSite site, ReliefSite rate, vec2 depths, float texelsPerFall) {
    ReliefWeights first = reliefSinks(reliefWeights(reliefSiteSum(site, 1.0, rate, depths.x), 0.0));
    ReliefWeights middle = reliefSinks(reliefWeights(reliefSiteSum(site, 1.0, rate, 0.5 * (depths.x + depths.y)), 0.0));
    ReliefWeights last = reliefSinks(reliefWeights(reliefSiteSum(site, 1.0, rate, depths.y), 0.0));
    vec4 bend = max(
        abs(middle.layers - 0.5 * (first.layers + last.layers)),
        vec4(abs(middle.projections - 0.5 * (first.projections + last.projections)), 0.0));
    return RELIEF_PIECES_PER_BEND * sqrt(texelsPerFall * max(max(bend.x, bend.y), max(bend.z, bend.w)));
}

// The first hit between two depths under the polygon. The site changes by `rate` over a metre of fall.
ReliefSheetHit reliefSearchSheets(
    ReliefFooting footing, ReliefSite site, ReliefSite rate, vec2 depths, float pieces, float cosine, float pixelSize) {
    ReliefSheetHit hit = ReliefSheetHit(ivec2(0, 0), depths.y, 0);
    float fall = (depths.y - depths.x) / pieces;
    ReliefWeights before = reliefWeights(reliefSiteSum(site, 1.0, rate, depths.x), 0.0);
    bool found = false;
    for (float piece = 0.0; piece < pieces && !found; piece += 1.0) {
        float sunk = depths.x + piece * fall;
        ReliefWeights after = reliefWeights(reliefSiteSum(site, 1.0, rate, sunk + fall), 0.0);
        ReliefWeights either = ReliefWeights(max(before.layers, after.layers), max(before.projections, after.projections));
        ReliefWeights sinksBefore = reliefSinks(before);
        ReliefWeights sinksAfter = reliefSinks(after);
        before = after;

        // The heaviest sheet goes first. Its hit ends the piece for the others, which mostly lie under it by then.
        ivec2 sheet = reliefHeaviest(either);
        hit.sheet = sheet;
        float end = 1.0;
        for (int i = 0; i < RELIEF_SHEETS; i++) {
            if (reliefWeightOf(either, sheet) > 0.0) {
                ReliefSurface surface = reliefSheetSurface(footing, sheet, pixelSize);
                float sink = reliefSinkOf(sinksBefore, sheet);
                float first = surface.level + (sink - sunk) / surface.depth;
                float rise = (reliefSinkOf(sinksAfter, sheet) - sink - fall) / surface.depth;
                if (min(first, first + rise * end) <= surface.range.y) {
                    float enter = max(first - surface.range.y, 0.0) / max(-rise, 1e-20);
                    vec2 across = reliefSheetStep(sheet, rate.place, footing.facing);
                    vec2 uv = reliefInTile(reliefSheetUv(sheet, site.place, footing.facing)) + across * (sunk + fall * enter);
                    vec3 delta = vec3(across * fall, rise) * (end - enter);
                    float layers = reliefLayerCount(surface, delta, cosine);
                    layers = reliefLayers.y > 0.0 ? ceil(layers * fall * (end - enter) / reliefStack.z * 1.25) : layers;
                    ReliefHit own = reliefSearch(surface, ReliefSegment(vec3(uv, first + rise * enter), delta, false), layers);
                    hit.fetches += own.fetches;
                    end = own.found ? mix(enter, end, own.t) : end;
                    hit.sheet = own.found ? sheet : hit.sheet;
                    found = found || own.found;
                }
            }
            sheet = reliefNextSheet(sheet);
        }
        hit.sunk = sunk + fall * end;
    }
    return hit;
}
#endif

// What an eye sees of the sheets.
struct ReliefSheetView {
    ReliefView view;
    ReliefFrame frame; // of the sheet that is hit
    ivec2 sheet;
    ReliefSite site;   // at the hit
};

// As reliefView. siteDx and siteDy are the site's screen derivatives.
ReliefSheetView reliefViewSheets(
    ReliefFooting footing, ReliefSite site, ReliefSite siteDx, ReliefSite siteDy, vec3 direction, float nearest) {
    // Of any sheet's frame, these parts are the same.
    ReliefFrame base = reliefSheetFrame(footing, ivec2(0, 0), site.place);
    float cosine = reliefFall(base, direction);
    vec2 pixels = reliefShiftFromDerivatives(direction, footing.normal, footing.dPdx, footing.dPdy, vec2(1.0, 0.0), vec2(0.0, 1.0));
    float perFall = 1.0 / cosine;
    ReliefSite rate = reliefSiteSum(siteDx, pixels.x * perFall, siteDy, pixels.y * perFall);
    vec2 depths = vec2(max(-reliefStack.x, nearest * cosine), max(-reliefStack.y, nearest * cosine));

    // Mostly one sheet has all the weight from end to end. For a mask, a mip level as wide as the ray is long tells that.
    ReliefSite first = reliefSiteSum(site, 1.0, rate, depths.x);
    ReliefSite last = reliefSiteSum(site, 1.0, rate, depths.y);
    float maskTexels = 0.0;
#if RELIEF_BLEND != 0 && RELIEF_WEIGHTS == 0
    vec2 crossed = abs(last.maskUv - first.maskUv) * reliefMaskSize;
    maskTexels = max(crossed.x, crossed.y);
    first.maskUv = 0.5 * (first.maskUv + last.maskUv);
    last.maskUv = first.maskUv;
#endif
    float maskMip = log2(2.0 * maskTexels + 1.0);
    ReliefWeights atFirst = reliefWeights(first, maskMip);
    ReliefWeights atLast = reliefWeights(last, maskMip);
    ReliefSheetHit hit = ReliefSheetHit(reliefOnlySheet(atFirst), 0.0, 0);
    bool searched = false;
    vec4 layers = min(atFirst.layers, atLast.layers);
    vec3 projections = min(atFirst.projections, atLast.projections);
    float layer = max(max(layers.x, layers.y), max(layers.z, layers.w));
    if (min(layer, max(max(projections.x, projections.y), projections.z)) < RELIEF_PURE) {
        searched = RELIEF_TECHNIQUE >= RELIEF_STEEP && base.strength > 0.0;
        if (!searched) {
            hit.sheet = reliefTopSheet(footing, site, base.pixelSize);
        }
#if RELIEF_TECHNIQUE >= RELIEF_STEEP
        if (searched) {
            float texels = length(reliefSheetStep(reliefHeaviest(atFirst), rate.place, footing.facing) * reliefSize);
            float pieces = max(reliefPiecesForBend(site, rate, depths, texels), maskTexels * RELIEF_PIECES_PER_MASK_TEXEL);
            pieces = pieces > 1.0 ? min(ceil(pieces), RELIEF_MOST_PIECES) : 1.0;
            hit = reliefSearchSheets(footing, site, rate, depths, pieces, cosine, base.pixelSize);
        }
#endif
    }

    ReliefSheetView seen;
    seen.sheet = hit.sheet;
    seen.frame = reliefSheetFrame(footing, hit.sheet, site.place);
    ReliefSurface surface = seen.frame.surface;
    vec2 across = reliefSheetStep(hit.sheet, rate.place, footing.facing);
    if (searched) {
        float sunk = hit.sunk * seen.frame.strength;
        float sink = reliefSinkOf(reliefSinks(reliefWeights(reliefSiteSum(site, 1.0, rate, sunk), 0.0)), hit.sheet);
        vec3 uvh = vec3(seen.frame.uv + across * sunk, surface.level + (sink * seen.frame.strength - sunk) / surface.depth);
        seen.view = ReliefView(uvh, sunk * perFall, true, hit.fetches);
    } else {
        seen.view = reliefView(seen.frame, vec3(across, perFall) * surface.depth, nearest, true);
    }
    seen.site = reliefSiteSum(site, 1.0, rate, seen.view.travel * cosine);
    return seen;
}

// A hit's metres above the polygon.
float reliefOffsetOf(ReliefWeights sinks, ivec2 sheet, vec3 uvh) {
    return (uvh.z - reliefOfLayer(reliefLevels, sheet.x)) * reliefOfLayer(reliefDepths, sheet.x) - reliefSinkOf(sinks, sheet);
}

// As reliefShadowReach: to where the ray rises over every sheet.
float reliefReachOfSheets(ReliefFrame frame, ReliefSite site, ivec2 own, vec3 uvh, vec3 toLight) {
    float headroom = max(reliefStack.x, 0.0) - reliefOffsetOf(reliefSinks(reliefWeights(site, 0.0)), own, uvh);
    return RELIEF_TECHNIQUE >= RELIEF_PARALLAX ? max(headroom, 0.0) / max(dot(frame.normal, toLight), RELIEF_MIN_COSINE) : 0.0;
}

// What the other sheets let through of a light, with the weights as they are at the hit. The arguments are as reliefShadow's.
float reliefShadowOfSheets(
    ReliefFooting footing, ReliefSite site, ivec2 own, vec3 uvh, vec3 toLight, float lightDistance, float lightRadius) {
    float visibility = 1.0;
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
    ReliefWeights weights = reliefWeights(site, 0.0);
    if (reliefWeightOf(weights, own) < RELIEF_PURE) {
        ReliefWeights sinks = reliefSinks(weights);
        float offset = reliefOffsetOf(sinks, own, uvh);
        ivec2 sheet = own;
        for (int i = 1; i < RELIEF_SHEETS; i++) {
            sheet = reliefNextSheet(sheet);
            ReliefFrame frame = reliefSheetFrame(footing, sheet, site.place);
            float height = frame.surface.level + (offset + reliefSinkOf(sinks, sheet)) / frame.surface.depth;
            if (height < frame.surface.range.y && visibility > 0.0) {
                frame.surface.floating = max(height - reliefSample(frame.surface, frame.uv, frame.surface.mip), 0.0);
                visibility = min(visibility, reliefShadow(frame, vec3(frame.uv, height), toLight, lightDistance, lightRadius));
            }
        }
    }
#endif
    return visibility;
}
