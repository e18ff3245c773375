#include "maps.glsl"

#if RELIEF_TECHNIQUE == RELIEF_CONE
// ---- Cone stepping (after Dummer 2006), with filtered cones for three sectors of direction.
//
// A texel's red is its height, as a fraction of the range. Green, blue and alpha are the square roots of the steepest slope from
// there to any other texel, in ranges a texel: within 60 degrees of +u, towards -u and +v, and towards -u and -v. The sampler
// wraps and interpolates all four, so a step is one fetch. The ray is clear until it meets the cone:
//
//     ray  ---___            /  cone          ray(s)  = gap + rise s        at a time s from here; rise is negative
//            |   ---___    /                  cone(s) = root^2 s
//        gap |         --x                    s       = gap / (root^2 - rise)
//            |       /
//     -------o-----------------  surface
//
// Each step overshoots that a little, which gets the ray through the surface. The overshoot is the only way to miss anything.

uniform float reliefTolerance; // the thinnest feature that a ray may miss, in units of ReliefSurface.footprint

// Each step is at least 1 / this of the segment, so that the search ends on any input.
#define RELIEF_MAX_CONE_STEPS 16384.0
// The greatest rounding error of the cone map's 8-bit heights, as a fraction of the range.
#define RELIEF_CONE_HEIGHT_ERROR (0.5 / 255.0)

// What stays the same along a segment. The search divides all heights by heightUnit, so that a cone rises by just root^2 in a
// unit of t. That spares each step a multiplication.
struct ReliefConeRay {
    bool greenSector;    // the ray runs in green's sector
    bool blueSector;     // if not, whether in blue's or in alpha's
    float heightUnit;    // the height that a slope of one range a texel gains over the whole segment
    float perHeightUnit; // 1 / heightUnit
    float range;         // the surface's range in that unit, which is also the t that one texel takes
    float overshoot;     // in t
};

ReliefConeRay reliefConeRay(ReliefSurface surface, vec2 deltaUv) {
    float range = surface.range.y - surface.range.x;
    vec2 gain = deltaUv * surface.size * range;
    float lengthSquared = gain.x * gain.x + (gain.y * gain.y + 1e-16);
    ReliefConeRay ray;
    ray.perHeightUnit = inversesqrt(lengthSquared);
    ray.heightUnit = lengthSquared * ray.perHeightUnit;
    ray.range = range * ray.perHeightUnit;
    ray.greenSector = gain.x * ray.perHeightUnit >= 0.5; // the cosine of 60 degrees
    ray.blueSector = gain.y >= 0.0;
    ray.overshoot = reliefTolerance * surface.footprint * ray.range + 1.0 / RELIEF_MAX_CONE_STEPS;
    return ray;
}

// How fast a texel's cone gains on a ray that rises at this rate.
float reliefConeClosingSpeed(ReliefConeRay ray, vec4 texel, float rise) {
    float backwardRoot = ray.blueSector ? texel.b : texel.a;
    float root = ray.greenSector ? texel.g : backwardRoot;
    return root * root - rise;
}

// One step of Newton's method on the 16-bit heights, from a hit that was found on the cone map's 8-bit ones. The step divides by
// no less than minClosingSpeed, so that a ray which skims the surface does not leap far.
float reliefRefineConeHit(ReliefSurface surface, ReliefSegment segment, float t, float minClosingSpeed) {
    vec3 slopeAndHeight = reliefPatch(surface, segment.start.xy + t * segment.delta.xy);
    float maxGap = reliefQuantizationStep(surface);
    float gap = clamp(segment.start.z + t * segment.delta.z - slopeAndHeight.z, -maxGap, maxGap);
    float closingSpeed = max(dot(slopeAndHeight.xy, segment.delta.xy) - segment.delta.z, minClosingSpeed);
    return clamp(t + gap / closingSpeed, 0.0, 1.0);
}

ReliefHit reliefCone(ReliefSurface surface, ReliefSegment segment) {
    ReliefConeRay ray = reliefConeRay(surface, segment.delta.xy);
    vec3 start = vec3(segment.start.xy, (segment.start.z - surface.range.x) * ray.perHeightUnit);
    vec3 delta = vec3(segment.delta.xy, segment.delta.z * ray.perHeightUnit);
    // A rising ray steps as a level one would. The closing speed is then always positive, and the loop need not test it.
    float rise = min(segment.delta.z, -1e-9) * ray.perHeightUnit;

    ReliefHit hit = ReliefHit(0.0, false, 0);
    vec3 position = start;
    vec4 texel = vec4(0.0, 0.0, 0.0, 0.0);
    float gap = 0.0;
    float timePerGap = 0.0;
    float stride = 0.0;
    while (true) {
        RELIEF_VISIT(segment.start + hit.t * segment.delta);
        texel = reliefConeTexel(surface, position.xy);
        hit.fetches += 1;
        gap = position.z - ray.range * texel.r;
        // The negated comparison makes NaN end the search.
        if (!(gap > 0.0 && (segment.mustHit || hit.t < 1.0))) {
            break;
        }
        timePerGap = 1.0 / reliefConeClosingSpeed(ray, texel, rise);
        stride = gap * timePerGap + ray.overshoot;
        float taken = segment.mustHit ? stride : min(stride, 1.0 - hit.t + 1e-7);
        hit.t += taken;
        position += taken * delta;
    }

    // A segment that must hit falls by 1, so its height gives its t. The compiler can then drop the loop's sum.
    hit.t = segment.mustHit ? (start.z - position.z) * ray.heightUnit : hit.t;

    // Step back along the secant through the last two gaps, here both multiplied by timePerGap. The cone has cleared all of the
    // last stride but its overshoot, so the hit is no further back than that.
    float gapAfter = gap * timePerGap;
    hit.found = segment.mustHit || gap <= 0.0;
    float gapBefore = stride - ray.overshoot;
    float stepBack = max(stride * gapAfter / (gapBefore - gapAfter), -ray.overshoot);
    hit.t = hit.found ? hit.t + stepBack : 1.0;
    hit.t = segment.mustHit ? hit.t : max(hit.t, 0.0);

    // The rounding of 8-bit heights moves a grazing ray's hit by more than the overshoot.
    if (ray.range * RELIEF_CONE_HEIGHT_ERROR > -rise * ray.overshoot) {
        float minClosingSpeed = 0.5 * reliefConeClosingSpeed(ray, texel, rise) * ray.heightUnit;
        float refined = reliefRefineConeHit(surface, segment, hit.t, minClosingSpeed);
        hit.t = hit.found && hit.t > 0.0 ? refined : hit.t;
        hit.fetches += reliefCellFetches(surface);
    }
    return hit;
}

// A shadow ray's overshoot grows by this fraction of its distance. A penumbra widens faster, and hides what the ray misses.
#define RELIEF_OVERSHOOT_GROWTH 0.06

// The horizon: the steepest rise from the surface at uv to the surface over uv + t * deltaUv, for t in (0, 1], in height for each
// unit of t. The ray begins at minRise and is tilted up over each sample that it would hit, until it passes maxRise.
float reliefConeHorizon(ReliefSurface surface, vec2 uv, vec2 deltaUv, float minRise, float maxRise) {
    ReliefConeRay ray = reliefConeRay(surface, deltaUv);
    vec4 texel = reliefConeTexel(surface, uv);

    // The ray starts above the rounding of the 8-bit heights, whose steps would otherwise cast shadows.
    float startGap = ray.range * RELIEF_CONE_HEIGHT_ERROR;
#if RELIEF_STACKED != 0
    startGap += surface.shadowOffset * ray.perHeightUnit;
#endif
    float startHeight = ray.range * texel.r + startGap;
    float firstRise = minRise * ray.perHeightUnit;
    float lastRise = maxRise * ray.perHeightUnit;
    float rise = firstRise;
    float t = startGap / max(reliefConeClosingSpeed(ray, texel, rise), 1e-12) + ray.overshoot;
    while (t < 1.0 && rise < lastRise) {
        texel = reliefConeTexel(surface, uv + t * deltaUv);
        float heightOverStart = ray.range * texel.r - startHeight;
        rise = max(rise, heightOverStart / t);
        float gap = max(rise * t - heightOverStart, 1e-9);
        float timeToCone = gap / max(reliefConeClosingSpeed(ray, texel, rise), 1e-12);
        t = t * (1.0 + RELIEF_OVERSHOOT_GROWTH) + ray.overshoot + timeToCone;
    }
    // A ray that was never tilted returns minRise itself, free of rounding, so that the caller can compare with it.
    return rise > firstRise ? rise * ray.heightUnit : minRise;
}
#endif
