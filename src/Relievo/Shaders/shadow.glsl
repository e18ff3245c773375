
// ---- Self-shadows: the relief between a hit and a light.

// A shadow ray starts two steps of a 16-bit map above the surface, clear of the rounding of a float position.
#define RELIEF_SHADOW_LIFT 3.0e-5

// The share of a disc above a horizon, with the disc's centre x radii above it.
float reliefDiscAbove(float x) {
    float c = clamp(x, -1.0, 1.0);
    return 0.5 + (c * sqrt(1.0 - c * c) + asin(c)) * 0.31830989;
}

// Metres from a hit to where the ray towards a light rises out of the relief. Beyond that, shadow maps take over.
float reliefShadowReach(ReliefFrame frame, vec3 uvh, vec3 toLight) {
#if RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    return max(max(reliefRange.y, reliefLevel) - uvh.z, 0.0) * reliefDepth / max(dot(frame.normal, toLight), RELIEF_MIN_COSINE);
#else
    return 0.0;
#endif
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
// The steepest rise over `across` seen from a point, from filtered samples that crowd near it, where detail matters.
float reliefFilteredHorizon(ReliefFrame frame, vec2 uv, vec2 across, float pixels) {
    float count = clamp(ceil(pixels / RELIEF_PIXELS_PER_SAMPLE), 2.0, 10.0);
    float height = 0.0;
    float rise = -1e9;
    int i = 0;
    do {
        float s = float(i) / count;
        s *= 0.25 + 0.75 * s;
        float there = reliefSample(reliefConfine(frame, uv + across * s), frame.mip);
        height = i == 0 ? there : height;
        rise = i == 0 ? rise : max(rise, (there - height) / max(s, 1e-6));
        i++;
    } while (i <= 10 && float(i) <= count);
    return rise;
}

// Visibility of a disc of light from the angle of the horizon beneath it. A distant blocker's horizon moves slowly as the
// point moves, so the penumbra widens with distance, and the angle is continuous, so it has no bands.
// `filtered` blends from the exact horizon to the filtered one.
float reliefHorizonShadow(ReliefFrame frame, vec3 start, vec3 toLight, float lightDistance, float radius, float filtered) {
    // A filtered pixel holds many small shadows; a wider light stands in for their average.
    float discSine = mix(radius, max(radius, 0.06), filtered);
    float discCosine = sqrt(1.0 - discSine * discSine);
    float sine = dot(frame.normal, toLight);
    float cosine = sqrt(max(1.0 - sine * sine, 1e-8));

    // The tangents of the elevations of the disc's lower and upper edges.
    vec2 turn = vec2(-discSine, discSine);
    vec2 edges = (sine * discCosine + cosine * turn) / max(cosine * discCosine - sine * turn, 1e-3);

    // Far enough for the lower edge to clear the highest texel; under 2 degrees, the light hardly counts.
    float reach = min(max(reliefRange.y - start.z, 1e-4) * reliefDepth / max(edges.x, 0.035), lightDistance * cosine);
    vec2 across = reliefVelocity(frame, toLight).xy * (reach / cosine);
#if RELIEF_CLAMP
    vec2 room = abs(reliefConfine(frame, start.xy + across) - start.xy) + 1e-9;
    float share = min(min(room.x / (abs(across.x) + 1e-9), room.y / (abs(across.y) + 1e-9)), 1.0);
    reach *= share;
    across *= share;
#endif
    float risePerTangent = max(reach, 1e-12) / max(reliefDepth, 1e-9);
    edges *= risePerTangent;

    float rise = 0.0;
#if RELIEF_TECHNIQUE == RELIEF_EXACT && RELIEF_SHADOWS == 2
    if (filtered < 1.0) {
        rise = (1.0 - filtered) * reliefExactHorizon(start, across, edges.x, edges.y);
    }
#endif
#if RELIEF_LOD
    if (filtered > 0.0) {
        rise += filtered * clamp(reliefFilteredHorizon(frame, start.xy, across, reach / frame.pixelSize), edges.x, edges.y);
    }
#endif

    // The sine of the angle from the horizon up to the disc's centre.
    float horizon = rise / risePerTangent;
    float clearance = (sine - cosine * horizon) * inversesqrt(1.0 + horizon * horizon);
    return rise >= edges.y ? 0.0 : (rise <= edges.x ? 1.0 : reliefDiscAbove(clearance / discSine));
}

// The shadow from one ray towards the light's centre, at full detail.
float reliefRayShadow(ReliefFrame frame, vec3 start, vec3 toLight, float lightDistance, float radius) {
    float sine = dot(frame.normal, toLight);
    float reach = max(min(reliefShadowReach(frame, start, toLight), lightDistance), 1e-9);
    vec3 delta = reliefVelocity(frame, toLight) * reach;
#if RELIEF_TECHNIQUE == RELIEF_EXACT
    ReliefHit hit = reliefExactWithin(frame, start, delta);
    return hit.found && reliefKeeps(frame, hit.uvh.xy) ? 0.0 : 1.0;
#else
    // Tatarchuk 2006: the largest of the blockers' depths over the light ray, each weighted by its nearness.
    float layers = reliefLayerCount(delta, sine);
    int count = layers >= 2.0 ? int(min(layers, RELIEF_MAX_LAYERS)) : 2;
    float blocked = -1e9;
    int i = 0;
    do {
        i++;
        float t = float(i) / float(count);
        vec3 p = start + delta * t;
        float over = reliefSample(reliefConfine(frame, p.xy), frame.mip) - p.z;
        blocked = reliefKeeps(frame, p.xy) ? max(blocked, over / t) : blocked;
    } while (i < count);
#if RELIEF_SHADOWS == 1
    return blocked > 0.0 ? 0.0 : 1.0;
#else
    // The paper leaves the scale to the artist. Here it is the light's size, against the angle by which the blocker rises.
    return reliefDiscAbove(-blocked * reliefDepth * sqrt(max(1.0 - sine * sine, 1e-8)) / (reach * radius));
#endif
#endif
}
#endif

// The visibility, 0 to 1, of a light from a hit. toLight is a unit direction, lightDistance is in metres (any large number
// for the sun), and lightRadius is the angle from the light's centre to its edge, in radians.
float reliefShadow(ReliefFrame frame, vec3 uvh, vec3 toLight, float lightDistance, float lightRadius) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
    if (frame.strength <= 0.0) {
        return 1.0;
    }
    float radius = RELIEF_SHADOWS == 2 ? clamp(lightRadius, 1e-3, 0.7) : 1e-3;
    // The ray would pass under the lowest texel before it reached the light.
    if ((dot(frame.normal, toLight) + radius) * lightDistance < min(reliefRange.x - uvh.z, 0.0) * reliefDepth) {
        return 1.0 - frame.strength;
    }

    // An approximate hit may lie under the surface, where it would shadow itself; so the ray starts from the surface.
    vec3 start = vec3(uvh.xy, RELIEF_SHADOW_LIFT);
#if RELIEF_TECHNIQUE == RELIEF_EXACT
    start.z += reliefSurface(reliefConfine(frame, uvh.xy));
#else
    start.z += reliefSample(reliefConfine(frame, uvh.xy), frame.mip);
#endif

#if RELIEF_TECHNIQUE == RELIEF_EXACT && RELIEF_SHADOWS == 2
    float visibility = reliefHorizonShadow(frame, start, toLight, lightDistance, radius, frame.filtered);
#else
    float visibility = 0.0;
    if (frame.filtered < 1.0) {
        visibility = (1.0 - frame.filtered) * reliefRayShadow(frame, start, toLight, lightDistance, radius);
    }
#if RELIEF_LOD
    if (frame.filtered > 0.0) {
        visibility += frame.filtered * reliefHorizonShadow(frame, start, toLight, lightDistance, radius, 1.0);
    }
#endif
#endif
    return mix(1.0, visibility, frame.strength);
#else
    return 1.0;
#endif
}
