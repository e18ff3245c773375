#include "maps.glsl"

// ---- The layered searches: steep parallax mapping (McGuire and McGuire 2005), parallax occlusion mapping (Tatarchuk 2006)
// and relief mapping (Policarpo, Oliveira and Comba 2005). Each layer is one filtered fetch.

uniform vec2 reliefLayers; // head-on and at a grazing angle; zeros take one for each texel crossed

// The steps of relief mapping's binary search.
#ifndef RELIEF_BISECTIONS
#define RELIEF_BISECTIONS 5
#endif
// This ends the march on any input.
#define RELIEF_MAX_LAYERS 16384.0

// Whether the layers are counted by the view's angle, and not by the texels crossed.
bool reliefHasFixedLayers() {
    return reliefLayers.y > 0.0;
}

// The number of layers for a segment whose ray meets the normal at this cosine.
float reliefLayerCount(ReliefSurface surface, vec3 delta, float cosine) {
    if (reliefHasFixedLayers()) {
        return floor(reliefLayers.y + (reliefLayers.x - reliefLayers.y) * clamp(cosine, 0.0, 1.0));
    }
    return ceil(length(delta.xy * surface.size) / max(surface.footprint, 1.0));
}

// How far a point is above the surface.
float reliefGapAt(ReliefSurface surface, vec3 uvh) {
    RELIEF_VISIT(uvh);
    return uvh.z - reliefSample(surface, uvh.xy, surface.mip);
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_TECHNIQUE <= RELIEF_RELIEF
// Steps evenly until the ray is under the surface, and then refines the hit as the technique does.
ReliefHit reliefMarch(ReliefSurface surface, ReliefSegment segment, float layers) {
    // This form of the comparison turns a NaN count into one layer.
    float count = layers >= 1.0 ? min(layers, RELIEF_MAX_LAYERS) : 1.0;
    float stride = 1.0 / count;
    vec3 perLayer = segment.delta * stride;
    float layer = 0.0;
    float gap = reliefGapAt(surface, segment.start);
    float gapBefore = 0.0;
    while (gap > 0.0 && layer < count) {
        layer += 1.0;
        gapBefore = gap;
        gap = reliefGapAt(surface, segment.start + perLayer * layer);
    }

    ReliefHit hit;
    hit.t = layer * stride;
    hit.fetches = int(layer) + 1;
    hit.found = gap <= 0.0;
    if (layer > 0.0 && hit.found) {
#if RELIEF_TECHNIQUE == RELIEF_RELIEF
        // A binary search of the last layer.
        float halfInterval = 0.5 * stride;
        hit.t -= halfInterval;
        for (int i = 0; i < RELIEF_BISECTIONS; i++) {
            halfInterval *= 0.5;
            bool isAbove = reliefGapAt(surface, segment.start + segment.delta * hit.t) > 0.0;
            hit.t += isAbove ? halfInterval : -halfInterval;
        }
        hit.fetches += RELIEF_BISECTIONS;
#elif RELIEF_TECHNIQUE == RELIEF_OCCLUSION
        // The secant through the last two gaps.
        hit.t += stride * gap / (gapBefore - gap);
#endif
    }
    return hit;
}
#endif
