// Every opaque surface, in every pass. GEOMETRY says how the hit is found, and OUTPUT what is written of it.
#define GEOMETRY_POLYGON 0
#define GEOMETRY_SHELL 1
#define GEOMETRY_DISPLACED 2
#define GEOMETRY_WALLS 3

#define OUTPUT_SHADED 0
#define OUTPUT_CASTER 1
#define OUTPUT_HIT 2
#define OUTPUT_NORMAL 3
#define OUTPUT_SHADOW 4
#define OUTPUT_RAY 5
#define OUTPUT_VISIT 6

#if OUTPUT == OUTPUT_VISIT
// Records the ray's point at one of the search's fetches, counted from 0.
uniform int wantedVisit;
int visits = 0;
vec4 visited = vec4(0.0);
void visit(vec3 uvh) {
    visited = visits == wantedVisit ? vec4(uvh, 1.0) : visited;
    visits++;
}
#define RELIEF_VISIT(uvh) visit(uvh)
#endif

// The fraction of a pixel's width that one sample stands for. The heights are filtered for a sample, as the other maps are.
uniform float footprint;
#define RELIEF_SUPERSAMPLE(width) width *= footprint

#include "viewpoint.glsl"
#include "relief.glsl"
#include "surface.glsl"
#if RELIEF_STACKED != 0
#include "stacked.glsl"
#elif GEOMETRY == GEOMETRY_POLYGON
#include "polygon.glsl"
#else
#include "prisms.glsl"
#endif
#include "material.glsl"

uniform float objectId;

#if OUTPUT == OUTPUT_SHADED || OUTPUT == OUTPUT_SHADOW
#include "shading.glsl"
#endif

// Which of uv, position, fetches and level of detail OUTPUT_HIT writes: one of the four is 1.
uniform vec4 valueSelector;

#if OUTPUT == OUTPUT_RAY
layout(location = 1) out vec4 outStart;
layout(location = 2) out vec4 outVelocity;
layout(location = 3) out vec4 outLimits;
#endif
layout(location = 0) out vec4 outValue;

#if CONSERVATIVE_DEPTH
// Declaring that the depth only grows lets a GPU still reject hidden fragments before it shades them.
layout(depth_greater) out float gl_FragDepth;
#endif

uniform sampler2D depthCopy;
uniform bool depthOnlyGrows;

// Just short of the far plane, so that a hit passes the depth test against a cleared target.
const float MAX_DEPTH = 0.9999999;

void main() {
#if TEST_DEPTH_COPY
    bool mayShow = !depthOnlyGrows || gl_FragCoord.z <= texelFetch(depthCopy, ivec2(gl_FragCoord.xy), 0).r;
    Surface s = findSurface(mayShow);
#else
    Surface s = findSurface(true);
#endif
#if MAY_DISCARD
    s.found = s.found && dot(viewClipPlane, vec4(s.position, 1.0)) >= 0.0 && !isCutOut(s);
#endif

    float viewDistance = dot(s.position - viewEye, viewForward);
#if CONSERVATIVE_DEPTH
    gl_FragDepth = max(min(viewDepthAt(max(viewDistance, 1e-9)), MAX_DEPTH), gl_FragCoord.z);
#elif DEPTH_WRITE
    gl_FragDepth = clamp(viewDepthAt(max(viewDistance, 1e-9)), 0.0, MAX_DEPTH);
#endif

#if OUTPUT == OUTPUT_SHADED
    // A device that shades pixels in groups would go on tracing shadows for those that it has discarded.
    outValue = vec4(0.0);
    if (s.found) {
        outValue = vec4(shade(s), 1.0);
    }
#elif OUTPUT == OUTPUT_CASTER
    outValue = vec4(viewDistance, objectId, 0.0, 0.0);
#elif OUTPUT == OUTPUT_HIT
    // 0 is full detail, 1 is mipmaps, and 2 is plain normal mapping.
    float lod = GEOMETRY == GEOMETRY_POLYGON ? reliefCoarseness(s.frame) + 1.0 - s.frame.strength : 0.0;
    float scalar = dot(valueSelector.zw, vec2(float(s.fetches), lod));
    outValue = vec4(valueSelector.x * s.uvh + valueSelector.y * s.position + scalar, 1.0);
#elif OUTPUT == OUTPUT_NORMAL
    outValue = vec4(readMaterial(s).normal, 1.0);
#elif OUTPUT == OUTPUT_SHADOW
#if LIGHT_COUNT > 0
    outValue = vec4(vec3(visibility(s, 0, lightAt(0, s.position))), 1.0);
#else
    outValue = vec4(0.0, 0.0, 0.0, 1.0);
#endif
#elif OUTPUT == OUTPUT_RAY
    outValue = vec4(s.uvh, objectId);
    outStart = vec4(s.rayStart, float(s.fetches));
    float texelsPerMetre = sqrt(length(cross(s.frame.gradientU, s.frame.gradientV)) * reliefSize.x * reliefSize.y);
    outVelocity = vec4(s.velocity, texelsPerMetre);
    outLimits = s.frame.surface.limits;
#else
    outValue = visited;
#endif
#if MAY_DISCARD
    if (!s.found) {
        discard;
    }
#endif
}
