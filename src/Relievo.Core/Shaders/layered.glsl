#include "maps.glsl"

// ---- The layered searches: steep parallax mapping (McGuire and McGuire 2005), parallax occlusion mapping (Tatarchuk 2006)
// and relief mapping (Policarpo, Oliveira and Comba 2005). Each layer is one filtered fetch.

uniform vec2 reliefLayers; // head-on and at a grazing angle; zeros take one for each texel crossed

#ifndef RELIEF_BISECTIONS
#define RELIEF_BISECTIONS 5
#endif
#define RELIEF_MAX_LAYERS 16384.0

// The number of layers for a segment whose ray meets the normal at this cosine.
float reliefLayerCount(ReliefSurface surface, vec3 delta, float cosine) {
    if (reliefLayers.y > 0.0) {
        return floor(reliefLayers.y + (reliefLayers.x - reliefLayers.y) * clamp(cosine, 0.0, 1.0));
    }
    return ceil(length(delta.xy * surface.size) / max(surface.footprint, 1.0));
}

// How far a point is above the surface.
float reliefGap(ReliefSurface surface, vec3 uvh) {
    RELIEF_VISIT(uvh);
    return uvh.z - reliefSample(surface, uvh.xy, surface.mip);
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_TECHNIQUE <= RELIEF_RELIEF
ReliefHit reliefMarch(ReliefSurface surface, ReliefSegment segment, float layers) {
    // Written so that a NaN count becomes one layer.
    float count = layers >= 1.0 ? min(layers, RELIEF_MAX_LAYERS) : 1.0;
    float stride = 1.0 / count;
    vec3 perLayer = segment.delta * stride;
    float layer = 0.0;
    float gap = reliefGap(surface, segment.start);
    float before = 0.0;
    while (gap > 0.0 && layer < count) {
        layer += 1.0;
        before = gap;
        gap = reliefGap(surface, segment.start + perLayer * layer);
    }

    ReliefHit hit;
    hit.t = layer * stride;
    hit.fetches = int(layer) + 1;
    hit.found = gap <= 0.0;
    if (layer > 0.0 && hit.found) {
#if RELIEF_TECHNIQUE == RELIEF_RELIEF
        float span = 0.5 * stride;
        hit.t -= span;
        for (int i = 0; i < RELIEF_BISECTIONS; i++) {
            span *= 0.5;
            hit.t += reliefGap(surface, segment.start + segment.delta * hit.t) > 0.0 ? span : -span;
        }
        hit.fetches += RELIEF_BISECTIONS;
#elif RELIEF_TECHNIQUE == RELIEF_OCCLUSION
        hit.t += stride * gap / (before - gap);
#endif
    }
    return hit;
}
#endif
