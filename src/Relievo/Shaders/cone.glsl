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

// What stays the same along a segment.
struct ReliefConeRay {
    bool first;      // it runs in the first sector,
    bool second;     // or else in the second
    float steepness; // what a slope of 1 rises over the whole segment
    float overshoot; // as a share of the segment
};

ReliefConeRay reliefConeRay(ReliefSurface surface, vec2 across) {
    vec2 texels = across * surface.size;
    float squared = texels.x * texels.x + (texels.y * texels.y + 1e-12);
    float perTexel = inversesqrt(squared);
    ReliefConeRay ray;
    ray.first = texels.x * perTexel >= 0.5;
    ray.second = texels.y >= 0.0;
    ray.steepness = squared * perTexel * (surface.range.y - surface.range.x);
    ray.overshoot = max(reliefTolerance * surface.footprint * perTexel, 1.0 / RELIEF_CONE_STEPS);
    return ray;
}

// What a texel's cone rises over the whole segment, less `rise`.
float reliefConeClosing(ReliefConeRay ray, vec4 texel, float rise) {
    float root = ray.first ? texel.g : (ray.second ? texel.b : texel.a);
    return root * root * ray.steepness - rise;
}

ReliefHit reliefCone(ReliefSurface surface, ReliefSegment segment) {
    ReliefConeRay ray = reliefConeRay(surface, segment.delta.xy);
    float span = surface.range.y - surface.range.x;
    // A rising ray steps as a level one would, which spares every ray a test.
    float rise = min(segment.delta.z, -1e-9);

    ReliefHit hit = ReliefHit(0.0, false, 0);
    vec3 point = vec3(segment.start.xy, segment.start.z - surface.range.x);
    vec4 texel = vec4(0.0, 0.0, 0.0, 0.0);
    float gap = 0.0;
    float before = 1.0;
    float stride = 0.0;
    while (true) {
        RELIEF_VISIT(vec3(point.xy, point.z + surface.range.x));
        texel = reliefConeTexel(surface, point.xy);
        hit.fetches += 1;
        gap = point.z - span * texel.r;
        // Written so that NaN ends the search.
        if (!(gap > 0.0 && (segment.grounded || hit.t < 1.0))) {
            break;
        }
        before = gap;
        stride = gap / reliefConeClosing(ray, texel, rise) + ray.overshoot;
        stride = segment.grounded ? stride : min(stride, 1.0 - hit.t + 1e-7);
        hit.t += stride;
        point += stride * segment.delta;
    }

    // A grounded ray's height tells its t, so its loop need not count.
    hit.t = segment.grounded ? segment.start.z - surface.range.x - point.z : hit.t;

    // The secant through the last two gaps. The cone has cleared all but the overshoot.
    hit.found = segment.grounded || gap <= 0.0;
    hit.t = hit.found ? hit.t + max(stride * gap / (before - gap), -ray.overshoot) : 1.0;

    // Where half a step of the 8-bit heights moves the hit by more than that, a Newton step on the 16-bit ones mends it.
    if (span * (0.5 / 255.0) > -rise * ray.overshoot) {
        vec3 there = reliefPatch(surface, segment.start.xy + hit.t * segment.delta.xy);
        float quantum = reliefQuantum(surface);
        // The cone keeps a ray that skims the surface from leaping far.
        float closing = max(dot(there.xy, segment.delta.xy) - segment.delta.z, 0.5 * reliefConeClosing(ray, texel, rise));
        float above = clamp(segment.start.z + hit.t * segment.delta.z - there.z, -quantum, quantum);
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
    float span = surface.range.y - surface.range.x;
    vec4 texel = reliefConeTexel(surface, uv);

    // The ray starts half a quantum up, or the steps of the 8-bit heights would cast shadows.
    float gap = 0.5 * reliefQuantum(surface);
    float base = span * texel.r + gap;
    float rise = low;
    float t = gap / max(reliefConeClosing(ray, texel, rise), 1e-9) + ray.overshoot;
    while (t < 1.0 && rise < high) {
        texel = reliefConeTexel(surface, uv + t * across);
        float above = span * texel.r - base;
        rise = max(rise, above / t);
        gap = rise * t - above;
        t = max(gap, 1e-6) / max(reliefConeClosing(ray, texel, rise), 1e-9) + (t * (1.0 + RELIEF_SHADOW_SPREAD) + ray.overshoot);
    }
    return rise;
}
#endif
