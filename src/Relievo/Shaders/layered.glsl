
// ---- The layered searches: steep parallax mapping (McGuire and McGuire 2005), parallax occlusion mapping (Tatarchuk 2006)
// and relief mapping (Policarpo, Oliveira and Comba 2005). The exact technique borrows the second for distant surfaces.

uniform vec2 reliefLayers; // head-on and at a grazing angle; zeros take one for each texel crossed

#ifndef RELIEF_BISECTIONS
#define RELIEF_BISECTIONS 5
#endif
#define RELIEF_MAX_LAYERS 16384.0

// The number of layers for a segment whose ray meets the normal at this cosine.
float reliefLayerCount(vec3 delta, float cosine) {
    if (reliefLayers.y > 0.0) {
        return floor(reliefLayers.y + (reliefLayers.x - reliefLayers.y) * clamp(cosine, 0.0, 1.0));
    }
    return ceil(length(delta.xy * reliefSize));
}

// How far a point is above the surface.
float reliefGap(ReliefFrame frame, vec3 uvh) {
    RELIEF_VISIT(uvh);
    return uvh.z - reliefSample(reliefConfine(frame, uvh.xy), frame.mip);
}

ReliefHit reliefMarch(ReliefFrame frame, vec3 start, vec3 delta, float layers) {
    // Written so that a NaN count becomes one layer.
    int count = layers >= 1.0 ? int(min(layers, RELIEF_MAX_LAYERS)) : 1;
    float stride = 1.0 / float(count);
    int layer = -1;
    float gap = 0.0;
    float gapBefore = 0.0;
    // Tested at its end, like the exact search's loop: a software rasteriser runs any other loop once too often.
    do {
        layer++;
        gapBefore = gap;
        gap = reliefGap(frame, start + delta * (float(layer) * stride));
    } while (gap > 0.0 && layer < count);

    ReliefHit hit;
    hit.t = float(layer) * stride;
    hit.fetches = layer + 1;
    // Rounding may leave the last layer a hair above the lowest texel.
    hit.found = gap <= 0.0 || start.z + delta.z <= reliefRange.x + 1e-6;
    if (layer > 0 && gap <= 0.0) {
#if RELIEF_TECHNIQUE == RELIEF_RELIEF
        float span = 0.5 * stride;
        hit.t -= span;
        for (int i = 0; i < RELIEF_BISECTIONS; i++) {
            span *= 0.5;
            hit.t += reliefGap(frame, start + delta * hit.t) > 0.0 ? span : -span;
        }
        hit.fetches += RELIEF_BISECTIONS;
#elif RELIEF_TECHNIQUE != RELIEF_STEEP
        hit.t += stride * gap / (gapBefore - gap);
#endif
    }
    hit.uvh = start + delta * hit.t;
    return hit;
}
