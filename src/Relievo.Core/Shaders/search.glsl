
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
#endif

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// The first hit on a segment of texture space. The layered techniques cut it into `layers`.
ReliefHit reliefSearch(ReliefSurface surface, ReliefSegment segment, float layers) {
#if RELIEF_TECHNIQUE < RELIEF_EXACT
    ReliefHit hit = reliefMarch(surface, segment, layers);
#elif RELIEF_CLAMP
    vec3 start = segment.start;
    vec3 delta = segment.delta;
    // The confined ray is straight between the places where u or v meets a limit, of which there are at most four.
    vec2 first = reliefConfine(surface, start.xy) - start.xy;
    vec2 last = reliefConfine(surface, start.xy + delta.xy) - start.xy;
    vec2 rate = vec2(delta.x != 0.0 ? 1.0 / delta.x : 0.0, delta.y != 0.0 ? 1.0 / delta.y : 0.0);
    vec4 bends = vec4(first * rate, last * rate);
    ReliefHit hit = ReliefHit(0.0, false, 0);
    for (int pieces = 0; pieces < 5; pieces++) {
        vec4 ahead = bends + step(bends, vec4(hit.t, hit.t, hit.t, hit.t)) * 1e30;
        float end = min(min(min(ahead.x, ahead.y), min(ahead.z, ahead.w)), 1.0);
        vec2 a = reliefConfine(surface, start.xy + delta.xy * hit.t);
        vec2 b = reliefConfine(surface, start.xy + delta.xy * end);
        ReliefHit piece = reliefSearchStraight(
            surface, ReliefSegment(vec3(a, start.z + delta.z * hit.t), vec3(b - a, delta.z * (end - hit.t)), false));
        hit.t = piece.found ? mix(hit.t, end, piece.t) : end;
        hit.found = piece.found;
        hit.fetches += piece.fetches;
        if (hit.found || end >= 1.0) {
            break;
        }
    }
#else
    ReliefHit hit = reliefSearchStraight(surface, segment);
#endif
    // A segment that reaches the lowest texel has hit, though rounding may have let it through.
    hit.found = hit.found || segment.start.z + segment.delta.z <= surface.range.x;
    return hit;
}

// The first hit of a ray through the frame's point. The arguments are those of reliefView.
ReliefView reliefCast(ReliefFrame frame, vec3 slant, float nearest, bool falls) {
    // Only the heights that the map uses are searched, so a narrow range costs no extra steps.
    vec2 range = frame.surface.range;
    float level = reliefLevelOf(frame.surface);
    float first = falls ? min(range.y, level - nearest / slant.z) : max(range.x, level - nearest / slant.z);
    // Layers are spread over those heights. The other searches stop by themselves, and a whole unit of fall is simplest.
    bool grounded = falls && RELIEF_TECHNIQUE >= RELIEF_EXACT;
    float drop = grounded ? 1.0 : (falls ? max(first - range.x, 0.0) : min(first - range.y, 0.0));
    float sunk = level - first;
    vec3 start = vec3(reliefInTile(frame.uv) + slant.xy * sunk, first);
    ReliefSegment segment = ReliefSegment(start, vec3(slant.xy * drop, -drop), grounded);
    float layers = 0.0;
#if RELIEF_TECHNIQUE < RELIEF_EXACT
    float cosine = reliefDepthOf(frame.surface) / max(abs(slant.z), 1e-30);
    layers = reliefLayerCount(frame.surface, segment.delta, cosine);
#if RELIEF_LOD
    // Far off, layers that are less than a pixel apart on the screen add nothing.
    float parallax = abs(drop) * reliefDepthOf(frame.surface) * sqrt(max(1.0 - cosine * cosine, 0.0)) / frame.pixelSize;
    layers = reliefIsCoarse(frame.surface) ? min(layers, ceil(parallax) + 1.0) : layers;
#endif
#endif

    ReliefHit hit = reliefSearch(frame.surface, segment, layers);
    sunk = (sunk + drop * hit.t) * frame.strength;
    return ReliefView(vec3(frame.uv + slant.xy * sunk, level - sunk), slant.z * sunk, hit.found || falls, hit.fetches);
}
#endif

// What a ray sees that begins `nearest` metres after the polygon. `slant` is as reliefSlant gives it, or for a ray that
// rises, negative in its metres.
ReliefView reliefView(ReliefFrame frame, vec3 slant, float nearest, bool falls) {
    ReliefView view = ReliefView(vec3(frame.uv, reliefLevelOf(frame.surface)), 0.0, true, 0);
#if RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    if (frame.strength > 0.0) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP
        view = reliefCast(frame, slant, nearest, falls);
#else
        // Kaneko et al. 2001 assume that the height at the entry holds where the ray reaches it.
        float sunk = (reliefLevelOf(frame.surface) + reliefGap(frame.surface, vec3(frame.uv, 0.0))) * frame.strength;
#if RELIEF_TECHNIQUE == RELIEF_OFFSET_LIMITED
        // Welsh 2004 drops the division by the cosine, which limits the offset to the depth.
        slant *= reliefDepthOf(frame.surface) / max(slant.z, 1e-30);
#endif
        view = ReliefView(vec3(frame.uv + slant.xy * sunk, reliefLevelOf(frame.surface) - sunk), slant.z * sunk, true, 1);
#endif
    }
#endif
    view.found = view.found && reliefKeeps(frame.surface, view.uvh.xy);
    return view;
}
