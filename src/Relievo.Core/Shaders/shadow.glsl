
// ---- Self-shadows: the relief between a hit and a light.

// A shadow ray starts two steps of a 16-bit map above the surface, clear of the rounding of a float position.
#define RELIEF_SHADOW_LIFT 3.0e-5
// A pixel that is several texels wide holds many small shadows. A light of at least this radius stands in for their average.
#define RELIEF_COARSE_RADIUS 0.06

// The share of a disc above a horizon, with the disc's centre x radii above it: 1/2 + (x sqrt(1 - x^2) + asin x) / pi.
// This polynomial is within 0.004 of that, and has no root or arcsine.
float reliefDiscAbove(float x) {
    float c = clamp(x, -1.0, 1.0);
    float square = c * c;
    return 0.5 + c * (0.6296 - square * (0.0646 + square * 0.065));
}

// Metres from a hit to where the ray towards a light rises out of the relief. Beyond that, shadow maps take over.
float reliefShadowReach(ReliefFrame frame, vec3 uvh, vec3 toLight) {
#if RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    float headroom = max(max(frame.surface.range.y, reliefLevelOf(frame.surface)) - uvh.z, 0.0);
    return headroom * reliefDepthOf(frame.surface) / max(dot(frame.normal, toLight), RELIEF_MIN_COSINE);
#else
    return 0.0;
#endif
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
// Where a shadow ray starts. An approximate hit may lie under the surface, where it would shadow itself.
vec3 reliefShadowStart(ReliefSurface surface, vec3 uvh) {
#if RELIEF_NEAREST
    // A ray from a wall starts beside it, at the hit's own height.
    bool filtered = RELIEF_TECHNIQUE < RELIEF_EXACT && reliefIsCoarse(surface);
    float ground = filtered ? reliefSample(surface, uvh.xy, surface.mip) + 0.5 * reliefQuantum(surface)
        : reliefBoxTop(surface, floor(uvh.xy * reliefBoxCount(surface)));
    return vec3(uvh.xy, max(uvh.z, ground + RELIEF_SHADOW_LIFT));
#elif RELIEF_TECHNIQUE == RELIEF_CONE
    // The cones' horizon finds the height in its first fetch.
    return uvh;
#else
#if RELIEF_TECHNIQUE == RELIEF_EXACT
    if (!reliefIsCoarse(surface)) {
        return vec3(uvh.xy, reliefPatch(surface, uvh.xy).z + RELIEF_SHADOW_LIFT);
    }
#endif
    float lift = surface.mip > 0.0 ? 0.5 * reliefQuantum(surface) : 0.0;
    return vec3(uvh.xy, reliefSample(surface, uvh.xy, surface.mip) + lift + RELIEF_SHADOW_LIFT);
#endif
}

#if RELIEF_TECHNIQUE >= RELIEF_EXACT
// Visibility of a disc of light from the angle of the horizon beneath it. A distant blocker's horizon moves slowly as the
// point moves, so the penumbra widens with distance, and the angle is continuous, so it has no bands.
float reliefHorizonShadow(ReliefFrame frame, vec3 start, vec3 toLight, float lightDistance, float radius) {
    float sine = dot(frame.normal, toLight);
    float squared = max(1.0 - sine * sine, 1e-8);
    float secant = inversesqrt(squared);
    float cosine = squared * secant;

    // The tangents of the elevations of the disc's lower and upper edges, by the sum of two angles.
    float spread = radius + radius * radius * radius * 0.5;
    vec2 turn = vec2(-spread, spread);
    vec2 edges = (sine + cosine * turn) / max(cosine - sine * turn, 1e-3);

    // Far enough for the lower edge to clear the highest texel; under 2 degrees, the light hardly counts.
    float headroom = max(frame.surface.range.y - start.z, 1e-4);
    float reach = min(headroom * reliefDepthOf(frame.surface) / max(edges.x, 0.035), lightDistance * cosine);
    vec2 across = reliefVelocity(frame, toLight).xy * (reach * secant);
#if RELIEF_CLAMP
    start.xy = reliefConfine(frame.surface, start.xy);
    vec2 room = abs(reliefConfine(frame.surface, start.xy + across) - start.xy) + 1e-9;
    float share = min(min(room.x / (abs(across.x) + 1e-9), room.y / (abs(across.y) + 1e-9)), 1.0);
    reach *= share;
    across *= share;
#endif
    float risePerTangent = max(reach, 1e-12) / max(reliefDepthOf(frame.surface), 1e-9);
    edges *= risePerTangent;
#if RELIEF_NEAREST
    float rise = reliefBoxHorizon(frame.surface, start, across, edges.x, edges.y);
#elif RELIEF_TECHNIQUE == RELIEF_EXACT
    float rise = reliefExactHorizon(frame.surface, start, across, edges.x, edges.y);
#else
    float rise = reliefConeHorizon(frame.surface, start.xy, across, edges.x, edges.y);
#endif

    // The tangent of the angle from the horizon up to the disc's centre.
    float clearance = (sine * risePerTangent - cosine * rise) / (max(cosine * risePerTangent + sine * rise, 1e-30) * spread);
    return rise >= edges.y ? 0.0 : (rise <= edges.x ? 1.0 : reliefDiscAbove(clearance));
}
#endif

#if RELIEF_TECHNIQUE != RELIEF_CONE
// The shadow from one ray towards the light's centre.
float reliefRayShadow(ReliefFrame frame, vec3 start, vec3 toLight, float lightDistance, float radius) {
    float sine = dot(frame.normal, toLight);
    float reach = max(min(reliefShadowReach(frame, start, toLight), lightDistance), 1e-9);
    vec3 delta = reliefVelocity(frame, toLight) * reach;
#if RELIEF_TECHNIQUE == RELIEF_EXACT
    ReliefHit hit = reliefSearch(frame.surface, ReliefSegment(start, delta, false), 0.0);
    return hit.found && reliefKeeps(frame.surface, start.xy + delta.xy * hit.t) ? 0.0 : 1.0;
#else
    // Tatarchuk 2006: the largest of the blockers' depths over the light ray, each weighted by its nearness.
    float layers = reliefLayerCount(frame.surface, delta, sine);
#if RELIEF_LOD
    layers = reliefIsCoarse(frame.surface) ? min(layers, ceil(reach / frame.pixelSize)) : layers;
#endif
    float count = layers >= 2.0 ? min(layers, RELIEF_MAX_LAYERS) : 2.0;
    float blocked = -1e9;
    for (float layer = 1.0; layer <= count; layer += 1.0) {
        float t = layer * (1.0 / count);
        vec3 p = start + delta * t;
        float over = reliefSample(frame.surface, p.xy, frame.surface.mip) - p.z;
        blocked = reliefKeeps(frame.surface, p.xy) ? max(blocked, over / t) : blocked;
    }
#if RELIEF_SHADOWS == 1
    return blocked > 0.0 ? 0.0 : 1.0;
#else
    // The paper leaves the scale to the artist. Here it is the light's size, against the angle by which the blocker rises.
    return reliefDiscAbove(-blocked * reliefDepthOf(frame.surface) * sqrt(max(1.0 - sine * sine, 1e-8)) / (reach * radius));
#endif
#endif
}
#endif
#endif

// The visibility, 0 to 1, of a light from a hit. toLight is a unit direction, lightDistance is in metres (any large number
// for the sun), and lightRadius is the angle from the light's centre to its edge, in radians.
float reliefShadow(ReliefFrame frame, vec3 uvh, vec3 toLight, float lightDistance, float lightRadius) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
    if (frame.strength <= 0.0) {
        return 1.0;
    }
    float radius = RELIEF_SHADOWS == 2 ? clamp(lightRadius, 1e-3, 0.7) : 1e-3;
    radius = max(radius, RELIEF_COARSE_RADIUS * reliefCoarseness(frame));
    // The ray would pass under the lowest texel before it reached the light.
    if ((dot(frame.normal, toLight) + radius) * lightDistance < min(frame.surface.range.x - uvh.z, 0.0) * reliefDepthOf(frame.surface)) {
        return 1.0 - frame.strength;
    }

#if RELIEF_NEAREST
    vec3 start = reliefShadowStart(frame.surface, vec3(reliefInTile(reliefBoxFace(frame, uvh).outside), uvh.z));
#else
    vec3 start = reliefShadowStart(frame.surface, vec3(reliefInTile(uvh.xy), uvh.z));
#endif
#if RELIEF_STACKED != 0 && RELIEF_TECHNIQUE != RELIEF_CONE
    start.z += frame.surface.floating;
#endif
#if RELIEF_TECHNIQUE == RELIEF_CONE || (RELIEF_TECHNIQUE == RELIEF_EXACT && RELIEF_SHADOWS == 2)
    float visibility = reliefHorizonShadow(frame, start, toLight, lightDistance, radius);
#else
    float visibility = reliefRayShadow(frame, start, toLight, lightDistance, radius);
#endif
    return mix(1.0, visibility, frame.strength);
#else
    return 1.0;
#endif
}
