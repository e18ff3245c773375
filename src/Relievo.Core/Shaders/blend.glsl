#include "blend-sheets.glsl"

// ---- The search of sheets. The first hit on the highest sheet is the earliest of the sheets' own first hits, so the plain
// search serves for each. To sink a sheet, the search raises the ray instead. Where the weights change along the ray, it is cut
// into pieces so short that within each one every sheet sinks linearly. A depth here is in metres under the polygon.

// How finely a ray is cut. reliefPieceCount says how the first two are used. The exact search is held to a smaller error.
#if RELIEF_TECHNIQUE == RELIEF_EXACT
#define RELIEF_PIECES_PER_ROOT_ERROR 8.0
#define RELIEF_PIECES_PER_MASK_TEXEL 3.0
#define RELIEF_MAX_PIECES 64.0
#else
#define RELIEF_PIECES_PER_ROOT_ERROR 3.0
#define RELIEF_PIECES_PER_MASK_TEXEL 0.06
#define RELIEF_MAX_PIECES 16.0
#endif
// Where a sheet has more weight than this, all the others have sunk under its lowest texel.
#define RELIEF_FULL_WEIGHT 0.999
// The span, reliefStack.z, is this many times the distance from the lowest texel of any layer to the highest.
#define RELIEF_SPAN_PER_THICKNESS 1.25

// The polygon at a pixel: its normals and screen derivatives, from which each sheet's frame is made.
struct ReliefDifferentials {
    vec3 normal; // unit, in the space of dPdx and dPdy
    vec3 dPdx;
    vec3 dPdy;
    vec3 mapNormal; // in the mapping's space
    vec3 coordsDx;  // of ReliefAttributes.coords
    vec3 coordsDy;
};

// A sheet at that pixel's level of detail.
ReliefSurface reliefSheetSurface(ReliefDifferentials differentials, ivec2 sheet, float pixelSize) {
    vec2 dUVdx = reliefSheetUvDelta(sheet, differentials.coordsDx, differentials.mapNormal);
    ReliefSurface surface = reliefLayerSurface(sheet.x);
    vec2 dUVdy = reliefSheetUvDelta(sheet, differentials.coordsDy, differentials.mapNormal);
    return reliefWithLod(surface, dUVdx, dUVdy, pixelSize);
}

ReliefFrame reliefSheetFrame(ReliefDifferentials differentials, ivec2 sheet, vec3 coords) {
    ReliefSurface surface = reliefLayerSurface(sheet.x);
    vec2 uv = reliefSheetUv(sheet, coords, differentials.mapNormal);
    vec2 dUVdx = reliefSheetUvDelta(sheet, differentials.coordsDx, differentials.mapNormal);
    vec2 dUVdy = reliefSheetUvDelta(sheet, differentials.coordsDy, differentials.mapNormal);
    ReliefFrame frame =
        reliefFrameFromDerivatives(surface, uv, differentials.normal, differentials.dPdx, differentials.dPdy, dUVdx, dUVdy);
    // All sheets fade together, by the thickness of the whole stack.
    frame.strength = reliefStrength(max(reliefStack.z, max(reliefStack.x, -reliefStack.y)), frame.pixelSize);
    return frame;
}

// The highest sheet straight over a point of the polygon.
ivec2 reliefTopSheet(ReliefDifferentials differentials, ReliefAttributes attributes, float pixelSize) {
    ReliefWeights weights = reliefWeights(attributes, 0.0);
    ReliefWeights sinks = reliefSinks(weights);
    ivec2 sheet = ivec2(0, 0);
    ivec2 top = sheet;
    float highest = -1e30;
    for (int i = 0; i < RELIEF_SHEETS; i++) {
        if (reliefWeightOf(weights, sheet) > 0.0) {
            ReliefSurface surface = reliefSheetSurface(differentials, sheet, pixelSize);
            float height = reliefSample(surface, reliefSheetUv(sheet, attributes.coords, differentials.mapNormal), surface.mip);
            float offset = (height - surface.level) * surface.depth - reliefSinkOf(sinks, sheet);
            top = offset > highest ? sheet : top;
            highest = max(highest, offset);
        }
        sheet = reliefNextSheet(sheet);
    }
    return top;
}

// A view ray through the stack.
struct ReliefSheetRay {
    ReliefAttributes origin; // where it crosses the polygon
    ReliefAttributes rate;   // their change over a metre of depth
    float startDepth;
    float endDepth;
    float cosine;            // with the normal
    float pixelSize;
};

ReliefAttributes reliefAttributesAt(ReliefSheetRay ray, float depth) {
    return reliefWeightedSum(ray.origin, 1.0, ray.rate, depth);
}

ReliefWeights reliefWeightsAt(ReliefSheetRay ray, float depth) {
    return reliefWeights(reliefAttributesAt(ray, depth), 0.0);
}

struct ReliefSheetHit {
    ivec2 sheet;
    float depth;
    int fetches;
};

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// Into how many pieces to cut a ray, which crosses texelsPerDepth texels in a metre of depth and maskTexels of the mask in all.
//
//     error of one piece = texelsPerDepth * (how far the sink half way along is from the mean of its ends)
//     error of n pieces  = that / n^2
//     n = k sqrt(error of one piece)    leaves an error of 1 / k^2 texels
//
// Three samples can miss a mask's detail, so the count also grows with the mask's texels.
float reliefPieceCount(ReliefSheetRay ray, float texelsPerDepth, float maskTexels) {
    ReliefWeights first = reliefSinks(reliefWeightsAt(ray, ray.startDepth));
    ReliefWeights middle = reliefSinks(reliefWeightsAt(ray, 0.5 * (ray.startDepth + ray.endDepth)));
    ReliefWeights last = reliefSinks(reliefWeightsAt(ray, ray.endDepth));
    vec4 layerErrors = abs(middle.layers - 0.5 * (first.layers + last.layers));
    vec3 projectionErrors = abs(middle.projections - 0.5 * (first.projections + last.projections));
    float error = texelsPerDepth * reliefMax4(max(layerErrors, vec4(projectionErrors, 0.0)));
    float pieces = max(RELIEF_PIECES_PER_ROOT_ERROR * sqrt(error), maskTexels * RELIEF_PIECES_PER_MASK_TEXEL);
    return pieces > 1.0 ? min(ceil(pieces), RELIEF_MAX_PIECES) : 1.0;
}

// The first hit on any sheet.
ReliefSheetHit reliefSearchSheets(ReliefDifferentials differentials, ReliefSheetRay ray, float pieces) {
    ReliefSheetHit hit = ReliefSheetHit(ivec2(0, 0), ray.endDepth, 0);
    float fall = (ray.endDepth - ray.startDepth) / pieces; // in each piece
    ReliefWeights before = reliefWeightsAt(ray, ray.startDepth);
    bool found = false;
    for (float piece = 0.0; piece < pieces && !found; piece += 1.0) {
        float depth = ray.startDepth + piece * fall;
        ReliefWeights after = reliefWeightsAt(ray, depth + fall);
        ReliefWeights greatest = ReliefWeights(max(before.layers, after.layers), max(before.projections, after.projections));
        ReliefWeights sinksBefore = reliefSinks(before);
        ReliefWeights sinksAfter = reliefSinks(after);
        before = after;

        // The heaviest sheet goes first. Its hit shortens the piece for the others, which mostly lie under it by then.
        ivec2 sheet = reliefHeaviestSheet(greatest);
        hit.sheet = sheet;
        float end = 1.0; // as a fraction of the piece
        for (int i = 0; i < RELIEF_SHEETS; i++) {
            if (reliefWeightOf(greatest, sheet) > 0.0) {
                // In this sheet's heights, the raised ray is startHeight + rise * fraction.
                ReliefSurface surface = reliefSheetSurface(differentials, sheet, ray.pixelSize);
                float sink = reliefSinkOf(sinksBefore, sheet);
                float startHeight = surface.level + (sink - depth) / surface.depth;
                float rise = (reliefSinkOf(sinksAfter, sheet) - sink - fall) / surface.depth;
                if (min(startHeight, startHeight + rise * end) <= surface.range.y) {
                    // The search starts where the ray comes down to the sheet's highest texel.
                    float enter = max(startHeight - surface.range.y, 0.0) / max(-rise, 1e-20);
                    vec2 uvPerDepth = reliefSheetUvDelta(sheet, ray.rate.coords, differentials.mapNormal);
                    vec2 originUv = reliefInTile(reliefSheetUv(sheet, ray.origin.coords, differentials.mapNormal));
                    vec2 startUv = originUv + uvPerDepth * (depth + fall * enter);
                    vec3 delta = vec3(uvPerDepth * fall, rise) * (end - enter);

                    // A fixed number of layers is for the whole thickness, of which this segment gets its part.
                    float layers = reliefLayerCount(surface, delta, ray.cosine);
                    float part = ceil(layers * fall * (end - enter) / reliefStack.z * RELIEF_SPAN_PER_THICKNESS);
                    layers = reliefHasFixedLayers() ? part : layers;

                    ReliefSegment segment = ReliefSegment(vec3(startUv, startHeight + rise * enter), delta, false);
                    ReliefHit sheetHit = reliefSearch(surface, segment, layers);
                    hit.fetches += sheetHit.fetches;
                    end = sheetHit.found ? mix(enter, end, sheetHit.t) : end;
                    hit.sheet = sheetHit.found ? sheet : hit.sheet;
                    found = found || sheetHit.found;
                }
            }
            sheet = reliefNextSheet(sheet);
        }
        hit.depth = depth + fall * end;
    }
    return hit;
}
#endif

// Whether one and the same sheet has all the weight in both.
bool reliefIsOneSheet(ReliefWeights a, ReliefWeights b) {
    vec4 layers = min(a.layers, b.layers);
    vec3 projections = min(a.projections, b.projections);
    bool isMixed = min(reliefMax4(layers), reliefMax3(projections)) < RELIEF_FULL_WEIGHT;
    return !isMixed;
}

// What an eye sees of the sheets.
struct ReliefSheetView {
    ReliefView view;
    ReliefFrame frame;           // of the sheet that is hit
    ivec2 sheet;
    ReliefAttributes attributes; // at the hit
};

// As reliefView. attributesDx and attributesDy are the screen derivatives of the attributes.
ReliefSheetView reliefViewSheets(
    ReliefDifferentials differentials, ReliefAttributes attributes, ReliefAttributes attributesDx, ReliefAttributes attributesDy,
    vec3 direction, float minTravel) {
    // The normals, the pixel's size and the strength are the same in every sheet's frame.
    ReliefFrame anyFrame = reliefSheetFrame(differentials, ivec2(0, 0), attributes.coords);
    ReliefSheetRay ray;
    ray.cosine = reliefViewCosine(anyFrame, direction);
    vec2 pixelsPerMetre =
        reliefUvVelocity(direction, differentials.normal, differentials.dPdx, differentials.dPdy, vec2(1.0, 0.0), vec2(0.0, 1.0));
    float secant = 1.0 / ray.cosine;
    ray.origin = attributes;
    ray.rate = reliefWeightedSum(attributesDx, pixelsPerMetre.x * secant, attributesDy, pixelsPerMetre.y * secant);
    ray.startDepth = max(-reliefStack.x, minTravel * ray.cosine);
    ray.endDepth = max(-reliefStack.y, minTravel * ray.cosine);
    ray.pixelSize = anyFrame.pixelSize;

    // Most rays have all their weight on one sheet from end to end, and need only that sheet's plain search. A mask may change
    // between the ends, so it is read once in the middle, at a mip level that covers the whole ray.
    ReliefAttributes first = reliefAttributesAt(ray, ray.startDepth);
    ReliefAttributes last = reliefAttributesAt(ray, ray.endDepth);
    float maskTexels = 0.0;
#if RELIEF_BLEND != 0 && RELIEF_WEIGHTS == RELIEF_BY_MASK
    vec2 crossed = abs(last.maskUv - first.maskUv) * reliefMaskSize;
    maskTexels = max(crossed.x, crossed.y);
    first.maskUv = 0.5 * (first.maskUv + last.maskUv);
    last.maskUv = first.maskUv;
#endif
    float maskMip = log2(2.0 * maskTexels + 1.0);
    ReliefWeights firstWeights = reliefWeights(first, maskMip);
    ReliefWeights lastWeights = reliefWeights(last, maskMip);
    ReliefSheetHit hit = ReliefSheetHit(reliefOnlySheet(firstWeights), 0.0, 0);
    bool searchedAll = false;
    if (!reliefIsOneSheet(firstWeights, lastWeights)) {
        searchedAll = RELIEF_TECHNIQUE >= RELIEF_STEEP && anyFrame.strength > 0.0;
        if (!searchedAll) {
            hit.sheet = reliefTopSheet(differentials, attributes, ray.pixelSize);
        }
#if RELIEF_TECHNIQUE >= RELIEF_STEEP
        if (searchedAll) {
            vec2 heaviestRate = reliefSheetUvDelta(reliefHeaviestSheet(firstWeights), ray.rate.coords, differentials.mapNormal);
            float pieces = reliefPieceCount(ray, length(heaviestRate * reliefSize), maskTexels);
            hit = reliefSearchSheets(differentials, ray, pieces);
        }
#endif
    }

    ReliefSheetView seen;
    seen.sheet = hit.sheet;
    seen.frame = reliefSheetFrame(differentials, hit.sheet, attributes.coords);
    ReliefSurface surface = seen.frame.surface;
    vec2 uvPerDepth = reliefSheetUvDelta(hit.sheet, ray.rate.coords, differentials.mapNormal);
    if (searchedAll) {
        float depth = hit.depth * seen.frame.strength;
        float sink = reliefSinkOf(reliefSinks(reliefWeightsAt(ray, depth)), hit.sheet);
        vec3 uvh = vec3(seen.frame.uv + uvPerDepth * depth, surface.level + (sink * seen.frame.strength - depth) / surface.depth);
        seen.view = ReliefView(uvh, depth * secant, true, hit.fetches);
    } else {
        seen.view = reliefView(seen.frame, vec3(uvPerDepth, secant) * surface.depth, minTravel, true);
    }
    seen.attributes = reliefAttributesAt(ray, seen.view.travel * ray.cosine);
    return seen;
}

// A hit's metres above the polygon.
float reliefOffsetOf(ReliefWeights sinks, ivec2 sheet, vec3 uvh) {
    float unsunk = (uvh.z - reliefOfLayer(reliefLevels, sheet.x)) * reliefOfLayer(reliefDepths, sheet.x);
    return unsunk - reliefSinkOf(sinks, sheet);
}

// As reliefShadowRayLength: the metres to where the ray rises over every sheet.
float reliefSheetsShadowRayLength(ReliefFrame frame, ReliefAttributes attributes, ivec2 hitSheet, vec3 uvh, vec3 toLight) {
    float metresToTop = max(reliefStack.x, 0.0) - reliefOffsetOf(reliefSinks(reliefWeights(attributes, 0.0)), hitSheet, uvh);
    float rayLength = max(metresToTop, 0.0) / max(dot(frame.normal, toLight), RELIEF_MIN_COSINE);
    return RELIEF_TECHNIQUE >= RELIEF_PARALLAX ? rayLength : 0.0;
}

// As reliefShadow, for all the sheets but the one that was hit. The weights are taken to stay as they are at the hit.
float reliefOtherSheetsShadow(
    ReliefDifferentials differentials, ReliefAttributes attributes, ivec2 hitSheet, vec3 uvh, vec3 toLight, float lightDistance,
    float lightRadius) {
    float visibility = 1.0;
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
    ReliefWeights weights = reliefWeights(attributes, 0.0);
    if (reliefWeightOf(weights, hitSheet) < RELIEF_FULL_WEIGHT) {
        ReliefWeights sinks = reliefSinks(weights);
        float offset = reliefOffsetOf(sinks, hitSheet, uvh);
        ivec2 sheet = hitSheet;
        for (int i = 1; i < RELIEF_SHEETS; i++) {
            sheet = reliefNextSheet(sheet);
            ReliefFrame frame = reliefSheetFrame(differentials, sheet, attributes.coords);
            // The hit in this sheet's heights. It lies above the sheet, and its shadow ray starts there.
            float height = frame.surface.level + (offset + reliefSinkOf(sinks, sheet)) / frame.surface.depth;
            if (height < frame.surface.range.y && visibility > 0.0) {
                frame.surface.shadowOffset = max(height - reliefSample(frame.surface, frame.uv, frame.surface.mip), 0.0);
                visibility = min(visibility, reliefShadow(frame, vec3(frame.uv, height), toLight, lightDistance, lightRadius));
            }
        }
    }
#endif
    return visibility;
}
