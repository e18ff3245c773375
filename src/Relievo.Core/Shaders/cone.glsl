#include "maps.glsl"

#if RELIEF_TECHNIQUE == RELIEF_CONE
// ---- Cone stepping (after Dummer 2006), with filtered cones for three sectors of direction.
//
// A texel's red is its height, as a share of the range. Green, blue and alpha are the square roots of the steepest rise from
// there, in shares a texel, towards +u, towards -u and +v, and towards -u and -v. The sampler wraps and interpolates all four,
// so a step is one fetch. The ray is clear until it meets the cone:
//
//     ray  ---___            /  cone          gap - fall * s = slope * speed * s
//            |   ---___    /
//        gap |         --x                    s = gap / (fall + slope * speed)
//            |       /
//     -------o-----------------  surface
//
// and goes a little further, which gets it through the surface. That overshoot is the only way to miss anything.

uniform float reliefTolerance; // the thinnest feature that a ray may miss, in texels; see ReliefSurface.footprint

// No segment takes more steps than this, whatever its length.
#define RELIEF_CONE_STEPS 16384.0

// What stays the same along a segment. Heights are divided by `steepness`, which spares each step a multiplication: a cone
// then rises by just its root squared in a unit of t.
struct ReliefConeRay {
    bool first;      // it runs in the first sector,
    bool second;     // or else in the second
    float steepness; // the height that a slope of 1 gains over the whole segment
    float perHeight; // 1 / steepness
    float perShare;  // the range / steepness, which is also the t of one texel
    float overshoot; // in t
};

ReliefConeRay reliefConeRay(ReliefSurface surface, vec2 across) {
    float span = surface.range.y - surface.range.x;
    vec2 gain = across * surface.size * span;
    float squared = gain.x * gain.x + (gain.y * gain.y + 1e-16);
    ReliefConeRay ray;
    ray.perHeight = inversesqrt(squared);
    ray.steepness = squared * ray.perHeight;
    ray.perShare = span * ray.perHeight;
    ray.first = gain.x * ray.perHeight >= 0.5;
    ray.second = gain.y >= 0.0;
    ray.overshoot = reliefTolerance * surface.footprint * ray.perShare + 1.0 / RELIEF_CONE_STEPS;
    return ray;
}

// How fast a texel's cone gains on a ray that rises at this rate.
float reliefConeClosing(ReliefConeRay ray, vec4 texel, float rise) {
    float root = ray.first ? texel.g : (ray.second ? texel.b : texel.a);
    return root * root - rise;
}

ReliefHit reliefCone(ReliefSurface surface, ReliefSegment segment) {
    ReliefConeRay ray = reliefConeRay(surface, segment.delta.xy);
    vec3 start = vec3(segment.start.xy, (segment.start.z - surface.range.x) * ray.perHeight);
    vec3 delta = vec3(segment.delta.xy, segment.delta.z * ray.perHeight);
    // A rising ray steps as a level one would, which spares every ray a test.
    float rise = min(segment.delta.z, -1e-9) * ray.perHeight;

    ReliefHit hit = ReliefHit(0.0, false, 0);
    vec3 point = start;
    vec4 texel = vec4(0.0, 0.0, 0.0, 0.0);
    float gap = 0.0;
    float perGap = 0.0;
    float stride = 0.0;
    while (true) {
        RELIEF_VISIT(segment.start + hit.t * segment.delta);
        texel = reliefConeTexel(surface, point.xy);
        hit.fetches += 1;
        gap = point.z - ray.perShare * texel.r;
        // Written so that NaN ends the search.
        if (!(gap > 0.0 && (segment.grounded || hit.t < 1.0))) {
            break;
        }
        perGap = 1.0 / reliefConeClosing(ray, texel, rise);
        stride = gap * perGap + ray.overshoot;
        float taken = segment.grounded ? stride : min(stride, 1.0 - hit.t + 1e-7);
        hit.t += taken;
        point += taken * delta;
    }

    // A grounded ray's height tells its t, so its loop need not count.
    hit.t = segment.grounded ? (start.z - point.z) * ray.steepness : hit.t;

    // The secant through the last two gaps, both times perGap. The cone has cleared all but the overshoot.
    float after = gap * perGap;
    hit.found = segment.grounded || gap <= 0.0;
    hit.t = hit.found ? hit.t + max(stride * after / (stride - ray.overshoot - after), -ray.overshoot) : 1.0;
    hit.t = segment.grounded ? hit.t : max(hit.t, 0.0);

    // Where half a step of the 8-bit heights moves the hit by more than that, a Newton step on the 16-bit ones mends it.
    if (ray.perShare * (0.5 / 255.0) > -rise * ray.overshoot) {
        vec3 there = reliefPatch(surface, segment.start.xy + hit.t * segment.delta.xy);
        float quantum = reliefQuantum(surface);
        float above = clamp(segment.start.z + hit.t * segment.delta.z - there.z, -quantum, quantum);
        // The cone keeps a ray that skims the surface from leaping far.
        float least = 0.5 * reliefConeClosing(ray, texel, rise) * ray.steepness;
        float closing = max(dot(there.xy, segment.delta.xy) - segment.delta.z, least);
        hit.t = hit.found && hit.t > 0.0 ? clamp(hit.t + above / closing, 0.0, 1.0) : hit.t;
        hit.fetches += reliefCellFetches(surface);
    }
    return hit;
}

// A shadow ray's overshoot grows by this share of its distance. A penumbra widens faster, and hides what it misses.
#define RELIEF_SHADOW_SPREAD 0.06

// The steepest rise from the surface at uv to the surface over uv + t * across, t in (0, 1], as height for each unit of t, and at
// least low. The ray begins with that rise, and is lifted over each sample that it would hit, until it passes high.
float reliefConeHorizon(ReliefSurface surface, vec2 uv, vec2 across, float low, float high) {
    ReliefConeRay ray = reliefConeRay(surface, across);
    vec4 texel = reliefConeTexel(surface, uv);

    // The ray starts half a step of the 8-bit heights up, or those steps would cast shadows.
    float gap = ray.perShare * (0.5 / 255.0);
#if RELIEF_STACKED != 0
    gap += surface.floating * ray.perHeight;
#endif
    float base = ray.perShare * texel.r + gap;
    float least = low * ray.perHeight;
    float enough = high * ray.perHeight;
    float rise = least;
    float t = gap / max(reliefConeClosing(ray, texel, rise), 1e-12) + ray.overshoot;
    while (t < 1.0 && rise < enough) {
        texel = reliefConeTexel(surface, uv + t * across);
        float above = ray.perShare * texel.r - base;
        rise = max(rise, above / t);
        float clear = max(rise * t - above, 1e-9) / max(reliefConeClosing(ray, texel, rise), 1e-12);
        t = t * (1.0 + RELIEF_SHADOW_SPREAD) + ray.overshoot + clear;
    }
    return rise > least ? rise * ray.steepness : low;
}
#endif
