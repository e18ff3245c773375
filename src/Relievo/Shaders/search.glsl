
// ---- The view ray's search, by the chosen technique and level of detail.

// What an eye sees through a point of the polygon.
struct ReliefView {
    vec3 uvh;     // read the material's maps at uvh.xy, with the gradients of the polygon's own uv
    float travel; // metres along the ray from the polygon to the hit; negative in front of the polygon
    bool found;
    int fetches;
};

#if RELIEF_TECHNIQUE == RELIEF_EXACT
// The exact search within the frame's limits.
ReliefHit reliefExactWithin(ReliefFrame frame, vec3 start, vec3 delta) {
#if RELIEF_CLAMP
    // The confined ray is straight between the places where u or v meets a limit, of which there are at most four.
    vec2 first = reliefConfine(frame, start.xy) - start.xy;
    vec2 last = reliefConfine(frame, start.xy + delta.xy) - start.xy;
    vec2 rate = vec2(delta.x != 0.0 ? 1.0 / delta.x : 0.0, delta.y != 0.0 ? 1.0 / delta.y : 0.0);
    vec4 bends = vec4(first * rate, last * rate);
    ReliefHit hit;
    hit.found = false;
    hit.fetches = 0;
    hit.t = 0.0;
    int pieces = 0;
    do {
        float end = 1.0;
        for (int k = 0; k < 4; k++) {
            end = bends[k] > hit.t ? min(end, bends[k]) : end;
        }
        vec3 a = start + delta * hit.t;
        vec3 b = start + delta * end;
        a.xy = reliefConfine(frame, a.xy);
        b.xy = reliefConfine(frame, b.xy);
        ReliefHit piece = reliefExact(a, b - a);
        hit.t = piece.found ? mix(hit.t, end, piece.t) : end;
        hit.found = piece.found;
        hit.fetches += piece.fetches;
        pieces++;
    } while (pieces < 5 && !hit.found && hit.t < 1.0);
    hit.uvh = start + delta * hit.t;
    return hit;
#else
    return reliefExact(start, delta);
#endif
}
#endif

#if RELIEF_TECHNIQUE >= RELIEF_STEEP
// The first hit on a segment of texture space. The layered techniques cut it into `layers`.
ReliefHit reliefSearch(ReliefFrame frame, vec3 start, vec3 delta, float layers) {
#if RELIEF_TECHNIQUE != RELIEF_EXACT
    return reliefMarch(frame, start, delta, layers);
#else
#if RELIEF_LOD
    if (frame.filtered > 0.5) {
        return reliefMarch(frame, start, delta, layers);
    }
#endif
    return reliefExactWithin(frame, start, delta);
#endif
}

// The first hit of the ray through the frame's point along a unit direction, between two distances from that point.
ReliefView reliefCast(ReliefFrame frame, vec3 direction, vec3 velocity, float enter, float leave) {
    vec3 start = vec3(frame.uv, reliefLevel) + velocity * enter;
    vec3 delta = velocity * (leave - enter);
    // Rounding must not lift the end of a falling ray off the lowest texel, where it would miss.
    if (velocity.z < 0.0) {
        delta.z = reliefRange.x - 2e-7 - start.z;
    }

    float cosine = abs(dot(frame.normal, direction));
    float layers = reliefLayerCount(delta, cosine);
#if RELIEF_LOD
    if (frame.filtered > 0.5) {
        float parallax = abs(delta.z) * reliefDepth * sqrt(max(1.0 - cosine * cosine, 0.0)) / frame.pixelSize;
        // Over a longer way the surface is smoother on the screen, and the cut between two samples makes up for wider steps.
        float enough = ceil(min(parallax / RELIEF_PIXELS_PER_SAMPLE, 1.7 * sqrt(parallax))) + 1.0;
        layers = RELIEF_TECHNIQUE == RELIEF_EXACT ? enough : min(layers, enough);
    }
#endif

    ReliefHit hit = reliefSearch(frame, start, delta, layers);
    ReliefView view;
    view.uvh = hit.uvh;
    view.travel = mix(enter, leave, hit.t);
    view.found = hit.found;
    view.fetches = hit.fetches;
    return view;
}
#endif

// The velocity of a view ray, which must fall even where an interpolated normal has turned away from the eye.
vec3 reliefViewVelocity(ReliefFrame frame, vec3 direction) {
    vec3 velocity = reliefVelocity(frame, direction);
    velocity.z = min(velocity.z, -RELIEF_MIN_COSINE / max(reliefDepth, 1e-9));
    return velocity;
}

// As reliefView, for a ray of any velocity that begins `nearest` metres after the polygon.
ReliefView reliefViewFrom(ReliefFrame frame, vec3 direction, vec3 velocity, float nearest) {
    ReliefView view;
    view.uvh = vec3(frame.uv, reliefLevel);
    view.travel = 0.0;
    view.found = true;
    view.fetches = 0;
#if RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    if (frame.strength > 0.0) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP
        // Only the heights that the map uses are searched, so a narrow range costs no extra steps.
        vec2 span = (reliefRange.yx - reliefLevel) / velocity.z;
        float enter = max(min(span.x, span.y), nearest);
        view = reliefCast(frame, direction, velocity, enter, max(max(span.x, span.y), enter));
#else
        // Kaneko et al. 2001 assume that the height at the entry holds where the ray reaches it.
        view.uvh.z = -reliefGap(frame, vec3(frame.uv, 0.0));
        view.fetches = 1;
#if RELIEF_TECHNIQUE == RELIEF_PARALLAX
        view.travel = (view.uvh.z - reliefLevel) / velocity.z;
#else
        // Welsh 2004 drops the division by the cosine, which limits the offset to the depth.
        view.travel = (reliefLevel - view.uvh.z) * reliefDepth;
#endif
        view.uvh.xy += velocity.xy * view.travel;
#endif
#if RELIEF_LOD
        if (frame.strength < 1.0) {
            view.uvh = mix(vec3(frame.uv, reliefLevel), view.uvh, frame.strength);
            view.travel *= frame.strength;
        }
#endif
    }
#endif
    view.found = view.found && reliefKeeps(frame, view.uvh.xy);
    return view;
}

// What is seen along a unit direction (from the eye into the surface). The ray begins eyeDistance before the polygon.
ReliefView reliefView(ReliefFrame frame, vec3 direction, float eyeDistance) {
    return reliefViewFrom(frame, direction, reliefViewVelocity(frame, direction), -eyeDistance);
}
