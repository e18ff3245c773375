
// ---- Self-shadows: the relief between a hit and a light. A light's radius is the angle from its centre to its edge, in radians.

// A shadow ray starts two steps of a 16-bit map above the surface, clear of the rounding of a float position.
#define RELIEF_SHADOW_BIAS 3.0e-5
// A hard shadow is the soft shadow of a light this small.
#define RELIEF_MIN_LIGHT_RADIUS 1e-3
// Up to this radius, r + r^3 / 2 is within 4% of tan r.
#define RELIEF_MAX_LIGHT_RADIUS 0.7
// A pixel that is several texels wide holds many small shadows. A light of at least this radius stands in for their average.
#define RELIEF_COARSE_LIGHT_RADIUS 0.06
// The tangent of 2 degrees. Light from lower than that hardly counts, so no shadow ray is made longer for its sake.
#define RELIEF_MIN_ELEVATION 0.035

// The fraction of a disc that is above a horizon, with its centre x radii above: 1/2 + (x sqrt(1 - x^2) + asin x) / pi.
// This polynomial is within 0.004 of that, and has no root or arcsine.
float reliefDiscVisibility(float x) {
    float c = clamp(x, -1.0, 1.0);
    float squared = c * c;
    return 0.5 + c * (0.6296 - squared * (0.0646 + squared * 0.065));
}

// Metres from a hit to where the ray towards a light rises out of the relief. Beyond that, shadow maps take over.
float reliefShadowRayLength(ReliefFrame frame, vec3 uvh, vec3 toLight) {
#if RELIEF_TECHNIQUE >= RELIEF_PARALLAX
    float heightToTop = max(max(frame.surface.range.y, reliefLevelOf(frame.surface)) - uvh.z, 0.0);
    return heightToTop * reliefDepthOf(frame.surface) / max(dot(frame.normal, toLight), RELIEF_MIN_COSINE);
#else
    return 0.0;
#endif
}

#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
// Where a shadow ray starts. An approximate hit may lie under the surface, where it would shadow itself.
vec3 reliefShadowStart(ReliefSurface surface, vec3 uvh) {
#if RELIEF_NEAREST
    float ground = 0.0;
    if (RELIEF_TECHNIQUE < RELIEF_EXACT && reliefIsCoarse(surface)) {
        ground = reliefSample(surface, uvh.xy, surface.mip) + 0.5 * reliefQuantizationStep(surface);
    } else {
        ground = reliefBoxTop(surface, floor(uvh.xy * reliefBoxCount(surface)));
    }
    // A ray from a wall starts beside it, at the hit's own height.
    return vec3(uvh.xy, max(uvh.z, ground + RELIEF_SHADOW_BIAS));
#elif RELIEF_TECHNIQUE == RELIEF_CONE
    // reliefConeHorizon finds the height in its first fetch.
    return uvh;
#else
#if RELIEF_TECHNIQUE == RELIEF_EXACT
    if (!reliefIsCoarse(surface)) {
        return vec3(uvh.xy, reliefPatch(surface, uvh.xy).z + RELIEF_SHADOW_BIAS);
    }
#endif
    // Mipmaps have only 8 bits.
    float mipError = surface.mip > 0.0 ? 0.5 * reliefQuantizationStep(surface) : 0.0;
    return vec3(uvh.xy, reliefSample(surface, uvh.xy, surface.mip) + mipError + RELIEF_SHADOW_BIAS);
#endif
}

#if RELIEF_TECHNIQUE >= RELIEF_EXACT
// Visibility of a disc of light, from the angle of the horizon beneath it. A distant blocker's horizon moves slowly as the point
// moves, so the penumbra widens with distance. The angle is continuous, so the penumbra has no bands.
float reliefHorizonShadow(ReliefFrame frame, vec3 start, vec3 toLight, float lightDistance, float radius) {
    // These are of the light's elevation over the polygon.
    float sine = dot(frame.normal, toLight);
    float cosineSquared = max(1.0 - sine * sine, 1e-8);
    float secant = inversesqrt(cosineSquared);
    float cosine = cosineSquared * secant;

    // The slopes of the disc's lower and upper edges: tan(e + r) = (sin e + cos e tan r) / (cos e - sin e tan r).
    float tanRadius = radius + radius * radius * radius * 0.5;
    vec2 tanOffsets = vec2(-tanRadius, tanRadius);
    vec2 edgeSlopes = (sine + cosine * tanOffsets) / max(cosine - sine * tanOffsets, 1e-3);

    // The horizon is searched for so many metres along the polygon: until the lower edge clears the highest texel.
    float metresToTop = max(frame.surface.range.y - start.z, 1e-4) * reliefDepthOf(frame.surface);
    float searchLength = min(metresToTop / max(edgeSlopes.x, RELIEF_MIN_ELEVATION), lightDistance * cosine);
    vec2 deltaUv = reliefVelocity(frame, toLight).xy * (searchLength * secant);
#if RELIEF_CLAMP
    // The search ends at the limits.
    start.xy = reliefClampUv(frame.surface, start.xy);
    vec2 allowed = abs(reliefClampUv(frame.surface, start.xy + deltaUv) - start.xy) + 1e-9;
    vec2 fractions = allowed / (abs(deltaUv) + 1e-9);
    float fraction = min(min(fractions.x, fractions.y), 1.0);
    searchLength *= fraction;
    deltaUv *= fraction;
#endif
    // A rise is the height that a slope gains over that whole length.
    float risePerSlope = max(searchLength, 1e-12) / max(reliefDepthOf(frame.surface), 1e-9);
    vec2 edgeRises = edgeSlopes * risePerSlope;
#if RELIEF_NEAREST
    float rise = reliefBoxHorizon(frame.surface, start, deltaUv, edgeRises.x, edgeRises.y);
#elif RELIEF_TECHNIQUE == RELIEF_EXACT
    float rise = reliefExactHorizon(frame.surface, start, deltaUv, edgeRises.x, edgeRises.y);
#else
    float rise = reliefConeHorizon(frame.surface, start.xy, deltaUv, edgeRises.x, edgeRises.y);
#endif

    // The tangent of the angle from the horizon up to the disc's centre, by the same formula, in radii.
    float opposite = sine * risePerSlope - cosine * rise;
    float adjacent = max(cosine * risePerSlope + sine * rise, RELIEF_TINY);
    float visibility = rise <= edgeRises.x ? 1.0 : reliefDiscVisibility(opposite / (adjacent * tanRadius));
    return rise >= edgeRises.y ? 0.0 : visibility;
}
#endif

#if RELIEF_TECHNIQUE != RELIEF_CONE
// The shadow from one ray towards the light's centre.
float reliefRayShadow(ReliefFrame frame, vec3 start, vec3 toLight, float lightDistance, float radius) {
    float sine = dot(frame.normal, toLight);
    float rayLength = max(min(reliefShadowRayLength(frame, start, toLight), lightDistance), 1e-9);
    vec3 delta = reliefVelocity(frame, toLight) * rayLength;
#if RELIEF_TECHNIQUE == RELIEF_EXACT
    ReliefHit hit = reliefSearch(frame.surface, ReliefSegment(start, delta, false), 0.0);
    return hit.found && reliefIsKept(frame.surface, start.xy + delta.xy * hit.t) ? 0.0 : 1.0;
#else
    float layers = reliefLayerCount(frame.surface, delta, sine);
#if RELIEF_LOD
    layers = reliefIsCoarse(frame.surface) ? min(layers, ceil(rayLength / frame.pixelSize)) : layers;
#endif
    float count = layers >= 2.0 ? min(layers, RELIEF_MAX_LAYERS) : 2.0;

    // Tatarchuk 2006: the greatest of the samples' heights over the ray, each divided by its distance.
    float blockage = -1e9;
    for (float layer = 1.0; layer <= count; layer += 1.0) {
        float t = layer * (1.0 / count);
        vec3 uvh = start + delta * t;
        float heightOverRay = reliefSample(frame.surface, uvh.xy, frame.surface.mip) - uvh.z;
        blockage = reliefIsKept(frame.surface, uvh.xy) ? max(blockage, heightOverRay / t) : blockage;
    }
#if RELIEF_SHADOWS == RELIEF_HARD_SHADOWS
    return blockage > 0.0 ? 0.0 : 1.0;
#else
    // The paper leaves the scale to the artist. Here the angle by which the ray clears the blocker is measured in light radii.
    float cosine = sqrt(max(1.0 - sine * sine, 1e-8));
    return reliefDiscVisibility(-blockage * reliefDepthOf(frame.surface) * cosine / (rayLength * radius));
#endif
#endif
}
#endif
#endif

// The visibility, 0 to 1, of a light from a hit. toLight is a unit direction, and lightDistance is in metres (any large number
// for the sun).
float reliefShadow(ReliefFrame frame, vec3 uvh, vec3 toLight, float lightDistance, float lightRadius) {
#if RELIEF_TECHNIQUE >= RELIEF_STEEP && RELIEF_SHADOWS != 0
    if (frame.strength <= 0.0) {
        return 1.0;
    }
    float radius = RELIEF_MIN_LIGHT_RADIUS;
#if RELIEF_SHADOWS == RELIEF_SOFT_SHADOWS
    radius = clamp(lightRadius, RELIEF_MIN_LIGHT_RADIUS, RELIEF_MAX_LIGHT_RADIUS);
#endif
    radius = max(radius, RELIEF_COARSE_LIGHT_RADIUS * reliefCoarseness(frame));

    // A light that lies wholly under the lowest texel needs no search. Both of these are in metres above the hit.
    float lightTop = (dot(frame.normal, toLight) + radius) * lightDistance;
    float lowestTexel = min(frame.surface.range.x - uvh.z, 0.0) * reliefDepthOf(frame.surface);
    if (lightTop < lowestTexel) {
        return 1.0 - frame.strength;
    }

#if RELIEF_NEAREST
    vec2 uv = reliefBoxFace(frame, uvh).outside;
#else
    vec2 uv = uvh.xy;
#endif
    vec3 start = reliefShadowStart(frame.surface, vec3(reliefInTile(uv), uvh.z));
#if RELIEF_STACKED != 0 && RELIEF_TECHNIQUE != RELIEF_CONE
    start.z += frame.surface.shadowOffset;
#endif
#if RELIEF_TECHNIQUE == RELIEF_CONE || (RELIEF_TECHNIQUE == RELIEF_EXACT && RELIEF_SHADOWS == RELIEF_SOFT_SHADOWS)
    float visibility = reliefHorizonShadow(frame, start, toLight, lightDistance, radius);
#else
    float visibility = reliefRayShadow(frame, start, toLight, lightDistance, radius);
#endif
    return mix(1.0, visibility, frame.strength);
#else
    return 1.0;
#endif
}
