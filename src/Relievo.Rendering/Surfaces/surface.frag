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
uniform int wantedVisit;
int visits = 0;
vec4 visited = vec4(0.0);
#define RELIEF_VISIT(uvh) visited = visits++ == wantedVisit ? vec4(uvh, 1.0) : visited
#endif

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
uniform vec4 wantedValue;

#if OUTPUT == OUTPUT_RAY
layout(location = 1) out vec4 outStart;
layout(location = 2) out vec4 outVelocity;
layout(location = 3) out vec4 outLimits;
#endif
layout(location = 0) out vec4 outValue;

#if CONSERVATIVE_DEPTH
// The promise lets a GPU keep rejecting hidden fragments before it shades them.
layout(depth_greater) out float gl_FragDepth;
#endif

uniform sampler2D depthCopy;
uniform bool depthOnlyGrows;

void main() {
#if TEST_DEPTH_COPY
    Surface s = findSurface(!depthOnlyGrows || gl_FragCoord.z <= texelFetch(depthCopy, ivec2(gl_FragCoord.xy), 0).r);
#else
    Surface s = findSurface(true);
#endif
#if MAY_DISCARD
    s.found = s.found && dot(viewClipPlane, vec4(s.position, 1.0)) >= 0.0 && !isCutOut(s);
#endif

    float axial = dot(s.position - viewEye, viewForward);
#if CONSERVATIVE_DEPTH
    gl_FragDepth = max(min(viewDepthAt(max(axial, 1e-9)), 0.9999999), gl_FragCoord.z);
#elif DEPTH_WRITE
    gl_FragDepth = clamp(viewDepthAt(max(axial, 1e-9)), 0.0, 0.9999999);
#endif

#if OUTPUT == OUTPUT_SHADED
    // A device that shades pixels in groups would go on tracing shadows for those that it has discarded.
    outValue = vec4(0.0);
    if (s.found) {
        outValue = vec4(shade(s), 1.0);
    }
#elif OUTPUT == OUTPUT_CASTER
    outValue = vec4(axial, objectId, 0.0, 0.0);
#elif OUTPUT == OUTPUT_HIT
    float lod = GEOMETRY == GEOMETRY_POLYGON ? reliefCoarseness(s.frame) + 1.0 - s.frame.strength : 0.0;
    outValue = vec4(wantedValue.x * s.uvh + wantedValue.y * s.position + dot(wantedValue.zw, vec2(float(s.fetches), lod)), 1.0);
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
    // With the texels in a metre, for errors that are measured in the world.
    outVelocity = vec4(s.velocity, sqrt(length(cross(s.frame.gradientU, s.frame.gradientV)) * reliefSize.x * reliefSize.y));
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
