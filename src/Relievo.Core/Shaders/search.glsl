
// ---- The view ray's search, by the chosen technique.

// What an eye sees through a point of the polygon.
struct ReliefView {
    vec3 uvh;     // read the material's maps at uvh.xy, with the gradients of the polygon's own uv
    float travel; // metres along the ray from the polygon to the hit; negative in front of the polygon
    bool found;
    int fetches;
};

#if RELIEF_TECHNIQUE >= RELIEF_EXACT
ReliefHit reliefSearchStraight(ReliefSurface surface, ReliefSegment segment) {
#if RELIEF_NEAREST
    return reliefSearchBoxes(surface, segment);
#elif RELIEF_TECHNIQUE == RELIEF_EXACT
    return reliefExact(surface, segment);
#else
    return reliefCone(surface, segment);
#endif
}

#if RELIEF_CLAMP
// Clamping its uv bends a ray wherever u or v meets a limit. That happens at most four times, which leaves five straight pieces.
ReliefHit reliefSearchClamped(ReliefSurface surface, ReliefSegment segment) {
    vec3 start = segment.start;
    vec3 delta = segment.delta;
    vec2 toEntry = reliefClampUv(surface, start.xy) - start.xy;
    vec2 toExit = reliefClampUv(surface, start.xy + delta.xy) - start.xy;
    vec2 timePerUv = vec2(delta.x != 0.0 ? 1.0 / delta.x : 0.0, delta.y != 0.0 ? 1.0 / delta.y : 0.0);
    vec4 bendTimes = vec4(toEntry * timePerUv, toExit * timePerUv);
    ReliefHit hit = ReliefHit(0.0, false, 0);
    for (int pieces = 0; pieces < 5; pieces++) {
        // The piece ends at the first bend that has not been passed.
        vec4 isPassed = step(bendTimes, vec4(hit.t, hit.t, hit.t, hit.t));
        float end = min(reliefMin4(bendTimes + isPassed * 1e30), 1.0);
        vec2 startUv = reliefClampUv(surface, start.xy + delta.xy * hit.t);
        vec2 endUv = reliefClampUv(surface, start.xy + delta.xy * end);
        vec3 pieceStart = vec3(startUv, start.z + delta.z * hit.t);
        vec3 pieceDelta = vec3(endUv - startUv, delta.z * (end - hit.t));
        ReliefHit piece = reliefSearchStraight(surface, ReliefSegment(pieceStart, pieceDelta, false));
        hit.t = piece.found ? mix(hit.t, end, piece.t) : end;
        hit.found = piece.found;
        hit.fetches += piece.fetches;
        if (hit.found || end >= 1.0) {
            break;
        }
    }
    return hit;
}
#endif
#endif

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// The first hit on a segment of texture space. Only the layered techniques read `layers`, their number of steps.
ReliefHit reliefSearch(ReliefSurface surface, ReliefSegment segment, float layers) {
#if RELIEF_TECHNIQUE < RELIEF_EXACT
    ReliefHit hit = reliefMarch(surface, segment, layers);
#elif RELIEF_CLAMP
    ReliefHit hit = reliefSearchClamped(surface, segment);
#else
    ReliefHit hit = reliefSearchStraight(surface, segment);
#endif
    // A segment that reaches the lowest texel has hit, though rounding may have let it through.
    hit.found = hit.found || segment.start.z + segment.delta.z <= surface.range.x;
    return hit;
}

// The number of layers for a view ray's segment, or 0 if the technique has none.
float reliefViewLayerCount(ReliefFrame frame, vec3 parallax, vec3 delta) {
    float layers = 0.0;
#if RELIEF_TECHNIQUE < RELIEF_EXACT
    float cosine = reliefDepthOf(frame.surface) / max(abs(parallax.z), RELIEF_TINY);
    layers = reliefLayerCount(frame.surface, delta, cosine);
#if RELIEF_LOD
    // Far off, layers that are less than a pixel apart on the screen add nothing.
    float sine = sqrt(max(1.0 - cosine * cosine, 0.0));
    float pixelsCrossed = abs(delta.z) * reliefDepthOf(frame.surface) * sine / frame.pixelSize;
    layers = reliefIsCoarse(frame.surface) ? min(layers, ceil(pixelsCrossed) + 1.0) : layers;
#endif
#endif
    return layers;
}

// reliefView for the techniques that search.
ReliefView reliefSearchView(ReliefFrame frame, vec3 parallax, float minTravel, bool falls) {
    // Only the heights that the map uses are searched, so a narrow range costs no extra steps.
    vec2 range = frame.surface.range;
    float level = reliefLevelOf(frame.surface);
    float originHeight = level - minTravel / parallax.z;
    float startHeight = falls ? min(range.y, originHeight) : max(range.x, originHeight);
    float fall = falls ? max(startHeight - range.x, 0.0) : min(startHeight - range.y, 0.0);
    // Layers are spread over that fall. The other searches stop by themselves, and are cheapest with a fall of exactly 1.
    bool mustHit = falls && RELIEF_TECHNIQUE >= RELIEF_EXACT;
    fall = mustHit ? 1.0 : fall;

    // These depths are differences of height, measured down from the polygon.
    float startDepth = level - startHeight;
    vec3 start = vec3(reliefInTile(frame.uv) + parallax.xy * startDepth, startHeight);
    ReliefSegment segment = ReliefSegment(start, vec3(parallax.xy * fall, -fall), mustHit);
    ReliefHit hit = reliefSearch(frame.surface, segment, reliefViewLayerCount(frame, parallax, segment.delta));
    float hitDepth = (startDepth + fall * hit.t) * frame.strength;
    vec3 uvh = vec3(frame.uv + parallax.xy * hitDepth, level - hitDepth);
    return ReliefView(uvh, parallax.z * hitDepth, hit.found || falls, hit.fetches);
}
#elif RELIEF_TECHNIQUE >= RELIEF_PARALLAX
// Parallax mapping (Kaneko et al. 2001) takes one fetch, and assumes that the surface has the same height where the ray meets it.
ReliefView reliefOffsetView(ReliefFrame frame, vec3 parallax) {
    float level = reliefLevelOf(frame.surface);
    float hitDepth = (level + reliefGapAt(frame.surface, vec3(frame.uv, 0.0))) * frame.strength;
#if RELIEF_TECHNIQUE == RELIEF_OFFSET_LIMITED
    // Welsh 2004 drops the division by the cosine, which limits the offset to the depth.
    parallax *= reliefDepthOf(frame.surface) / max(parallax.z, RELIEF_TINY);
#endif
    return ReliefView(vec3(frame.uv + parallax.xy * hitDepth, level - hitDepth), parallax.z * hitDepth, true, 1);
}
#endif

// What a ray through the frame's point sees. It begins minTravel metres after the polygon, which is negative for an eye in front.
// `parallax` is from reliefParallax. For a ray that rises, `falls` is false and parallax.z is negative.
ReliefView reliefView(ReliefFrame frame, vec3 parallax, float minTravel, bool falls) {
    ReliefView view = ReliefView(vec3(frame.uv, reliefLevelOf(frame.surface)), 0.0, true, 0);
#if RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    if (frame.strength > 0.0) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP
        view = reliefSearchView(frame, parallax, minTravel, falls);
#else
        view = reliefOffsetView(frame, parallax);
#endif
    }
#endif
    view.found = view.found && reliefIsKept(frame.surface, view.uvh.xy);
    return view;
}
